/** Builds `dist/`: the command line, the worker threads' code, the WebAssembly kernels and the page. */
import { chmod, rename, rm } from 'node:fs/promises';
import { main as assemblyScript } from 'assemblyscript/asc';
import { build } from 'esbuild';
import { draftPath } from '../server/core/drafts.ts';
import { packagePath } from '../server/core/paths.ts';
import { buildWeb } from './build-web.ts';

// Built aside and moved into place, so that a failed build leaves the last one working.
const dist = await draftPath(packagePath('dist'));

async function buildKernel(name: string): Promise<void> {
  const { error, stderr } = await assemblyScript([
    packagePath('server/formats/kernels/assembly', `${name}.ts`),
    ...['--outFile', `${dist}/${name}.wasm`, '--runtime', 'stub', '--enable', 'simd', '-O3', '--noAssert'],
  ]);
  if (error !== null) throw new Error(`${error.message}\n${stderr.toString()}`);
}

/** One file loads several times faster than the hundreds of modules in it, and every command pays for loading. */
async function buildServer(): Promise<void> {
  await build({
    absWorkingDir: packagePath(),
    entryPoints: { cli: 'server/cli/main.ts', thread: 'server/jobs/thread.ts' },
    outdir: dist,
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    lineLimit: 200,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Left out: what finds its own files at run time, what only `serve` loads, and what nothing loads.
    external: ['piscina', 'fastify', '@fastify/static', 'zod', 'pg-native', 'typescript'],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  });
  await chmod(`${dist}/cli.js`, 0o755);
}

await Promise.all([buildServer(), buildWeb(`${dist}/web`), ...['scan', 'numbers', 'rows'].map(buildKernel)]);
await rm(packagePath('dist'), { recursive: true, force: true });
await rename(dist, packagePath('dist'));
