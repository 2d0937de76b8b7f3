import { cp } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const WEB_DIR = fileURLToPath(new URL('../web', import.meta.url));
const { resolve } = createRequire(import.meta.url);

/** Writes the page and everything it loads, so that it needs no other host. */
export async function buildWeb(outDir: string): Promise<void> {
  await cp(join(WEB_DIR, 'public'), outDir, { recursive: true });
  await build({
    entryPoints: [
      { in: join(WEB_DIR, 'main.tsx'), out: 'app' },
      { in: join(WEB_DIR, 'styles/app.css'), out: 'app' },
      { in: resolve('maplibre-gl/dist/maplibre-gl-worker.mjs'), out: 'map-worker' },
    ],
    outdir: outDir,
    bundle: true,
    minify: true,
    format: 'esm',
    loader: { '.woff2': 'file' },
    target: ['chrome111', 'firefox121', 'safari16.4'],
    logLevel: 'warning',
  });
}
