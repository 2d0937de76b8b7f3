/** Builds `dist/`: the command line, the worker threads' code, the WebAssembly kernels, the page and the library. */
import { chmod, cp, mkdir, rename, rm, stat } from 'node:fs/promises';
import { build, type Metafile } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { draftPath } from '../server/core/drafts.ts';
import { packagePath } from '../server/core/paths.ts';
import { buildLibrary } from './build-library.ts';
import { writeNotices } from './build-notices.ts';
import { buildWeb } from './build-web.ts';

// Built aside and moved into place, so that a failed build leaves the last one working.
const dist = await draftPath(packagePath('dist'));

async function changedMs(path: string): Promise<number> {
  return (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;
}

/** Takes a slow part over from the last build, unless what it is made from has changed. */
async function buildOrKeep(part: string, source: string, make: (path: string) => Promise<void>): Promise<void> {
  const inputs = [source, 'scripts/build.ts', 'package-lock.json'].map((path) => packagePath(path));
  const [builtMs, ...inputMs] = await Promise.all([packagePath('dist', part), ...inputs].map(changedMs));
  if (builtMs > Math.max(...inputMs)) await cp(packagePath('dist', part), `${dist}/${part}`, { recursive: true });
  else await make(`${dist}/${part}`);
}

function buildKernel(name: string): Promise<void> {
  const source = `server/formats/kernels/assembly/${name}.ts`;
  return buildOrKeep(`${name}.wasm`, source, async (path) => {
    const { main: assemblyScript } = await import('assemblyscript/asc');
    const flags = ['--runtime', 'stub', '--enable', 'simd', '-O3', '--noAssert'];
    const { error, stderr } = await assemblyScript([packagePath(source), '--outFile', path, ...flags]);
    if (error !== null) throw new Error(`${error.message}\n${stderr.toString()}`);
  });
}

/**
 * A few files load several times faster than the hundreds of modules in them, and every command pays for loading. Each
 * entry is built alone, since sharing code between them would cut it into many more files.
 */
async function buildServer(name: string, source: string): Promise<Metafile> {
  const { metafile } = await build({
    absWorkingDir: packagePath(),
    entryPoints: { [name]: source },
    outdir: dist,
    chunkNames: `${name}-[name]-[hash]`,
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    lineLimit: 200,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // `dependencies` are those that find their own files at run time. Nothing loads the other two.
    external: [...Object.keys(manifest.dependencies), 'pg-native', 'typescript'],
    metafile: true,
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  });
  return metafile;
}

await mkdir(`${dist}/web`, { recursive: true });
const [bundles] = await Promise.all([
  Promise.all([
    buildServer('cli', 'server/cli/main.ts'),
    buildServer('thread', 'server/jobs/thread.ts'),
    buildWeb(`${dist}/web`),
    buildLibrary(dist),
  ]),
  buildOrKeep('web/land', 'scripts/build-land.ts', async (path) => (await import('./build-land.ts')).buildLand(path)),
  ...['scan', 'numbers', 'rows'].map(buildKernel),
]);
await chmod(`${dist}/cli.js`, 0o755);
writeNotices(`${dist}/third-party-notices.txt`, bundles);
await rm(packagePath('dist'), { recursive: true, force: true });
await rename(dist, packagePath('dist'));
