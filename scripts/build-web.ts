import { cp } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build, type Metafile } from 'esbuild';
import { packagePath } from '../server/core/paths.ts';

const WEB_DIR = packagePath('web');
const { resolve } = createRequire(import.meta.url);

/** Writes the app, the recorder and everything they load, so that they need no other host. */
export async function buildWeb(outDir: string): Promise<Metafile> {
  await cp(join(WEB_DIR, 'public'), outDir, { recursive: true });
  const { metafile } = await build({
    absWorkingDir: packagePath(),
    entryPoints: [
      { in: join(WEB_DIR, 'main.tsx'), out: 'app' },
      { in: join(WEB_DIR, 'styles/app.css'), out: 'app' },
      { in: join(WEB_DIR, 'recorder/main.tsx'), out: 'record' },
      { in: join(WEB_DIR, 'recorder/recorder.css'), out: 'record' },
      { in: resolve('maplibre-gl/dist/maplibre-gl-worker.mjs'), out: 'map-worker' },
    ],
    outdir: outDir,
    bundle: true,
    minify: true,
    format: 'esm',
    loader: { '.woff2': 'file' },
    target: ['chrome111', 'firefox121', 'safari16.4'],
    logLevel: 'warning',
    metafile: true,
  });
  return metafile;
}
