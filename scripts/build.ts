/** Builds `dist/`: the command line, the worker threads' code, the WebAssembly kernels and the page. */
import { chmod, cp, rename, rm, stat } from 'node:fs/promises';
import { build } from 'esbuild';
import { draftPath } from '../server/core/drafts.ts';
import { packagePath } from '../server/core/paths.ts';
import { buildWeb } from './build-web.ts';

// Built aside and moved into place, so that a failed build leaves the last one working.
const dist = await draftPath(packagePath('dist'));

async function changedMs(path: string): Promise<number> {
  return (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;
}

async function buildKernel(name: string): Promise<void> {
  const source = packagePath('server/formats/kernels/assembly', `${name}.ts`);
  const built = packagePath('dist', `${name}.wasm`);
  // The compiler takes most of a build's time, and its input seldom changes.
  const [builtMs, ...inputMs] = await Promise.all(
    [built, source, import.meta.filename, packagePath('package.json')].map(changedMs),
  );
  if (builtMs > Math.max(...inputMs)) return cp(built, `${dist}/${name}.wasm`);
  const { main: assemblyScript } = await import('assemblyscript/asc');
  const { error, stderr } = await assemblyScript([
    source,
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
