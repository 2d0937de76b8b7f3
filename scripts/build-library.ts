import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { build, type Metafile } from 'esbuild';
import { packagePath } from '../server/core/paths.ts';

/** The files that the public types refer to, under `server/`. `scripts/check-package.ts` fails if one is missing. */
const DECLARED = [
  ...['index', 'types', 'rules', 'diary'].map((name) => `library/${name}.ts`),
  ...['parameters', 'rules/parameters', 'diary/parameters', 'diary/diary'].map((name) => `analysis/${name}.ts`),
];

async function declareTypes(outDir: string): Promise<void> {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
  const flags = ['--ignoreConfig', '--declaration', '--emitDeclarationOnly', '--noCheck', '--noResolve'];
  await promisify(execFile)(process.execPath, [tsc, ...flags, '--rootDir', '.', '--outDir', outDir, ...DECLARED], {
    cwd: packagePath('server'),
  });
}

/** Writes `library.js`, which imports no other file, and its declarations. */
export async function buildLibrary(outDir: string): Promise<Metafile> {
  const bundling = build({
    absWorkingDir: packagePath(),
    entryPoints: { library: 'server/library/index.ts' },
    outdir: outDir,
    bundle: true,
    minifyWhitespace: true,
    lineLimit: 200,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    metafile: true,
  });
  const [{ metafile }] = await Promise.all([bundling, declareTypes(join(outDir, 'types'))]);
  return metafile;
}
