import { cp, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { MultiPolygon, Position } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { unwrapLon } from '../web/map/geometry.ts';

const WEB_DIR = fileURLToPath(new URL('../web', import.meta.url));
const { resolve } = createRequire(import.meta.url);

/** Writes the page and everything it loads, so that it needs no other host. */
export async function buildWeb(outDir: string): Promise<void> {
  await cp(join(WEB_DIR, 'public'), outDir, { recursive: true });
  await Promise.all([
    build({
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
    }),
    writeFile(join(outDir, 'land.json'), JSON.stringify(await readLand())),
  ]);
}

/** Natural Earth's land at 1:50 million, which is in the public domain. */
async function readLand(): Promise<MultiPolygon> {
  const atlas: Topology<{ land: GeometryCollection }> = JSON.parse(
    await readFile(resolve('world-atlas/land-50m.json'), 'utf8'),
  );
  const polygons = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === 'MultiPolygon' ? geometry.coordinates : [],
  );
  return { type: 'MultiPolygon', coordinates: polygons.map(flattenPolygon) };
}

/** The atlas is drawn on a sphere. On a flat map, its rings that cross ±180° would be stripes round the world. */
function flattenPolygon(rings: Position[][]): Position[][] {
  // Antarctica's first ring only circles the pole, beyond the map's edge; its coast is the second.
  const [outline, ...holes] = rings.filter((ring) => ring.some(([, lat]) => lat > -89));
  const flatOutline = flattenRing(outline, outline[0][0]);
  const meanLon = flatOutline.reduce((sum, [lon]) => sum + lon, 0) / flatOutline.length;
  return [flatOutline, ...holes.map((hole) => flattenRing(hole, meanLon))];
}

function flattenRing(ring: Position[], nearLon: number): Position[] {
  let previousLon = nearLon;
  const flat = ring.map(([lon, lat]) => {
    previousLon = unwrapLon(lon, previousLon);
    return [Number(previousLon.toFixed(3)), Number(lat.toFixed(3))];
  });
  const [first, last] = [flat[0], flat[flat.length - 1]];
  const circlesThePole = Math.abs(last[0] - first[0]) > 180;
  return circlesThePole ? [...flat, [last[0], -90], [first[0], -90], first] : flat;
}
