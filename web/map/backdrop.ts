/** A background that needs no other host, and so tells nobody which area is being viewed. */
import type { MultiPolygon } from 'geojson';
import type { ExpressionSpecification, GeoJSONSource, LayerSpecification, MapLibreMap } from 'maplibre-gl';
import { getJson } from '../api/client.ts';
import type { Bounds } from './geometry.ts';
import { landCellFilesIn, WORLD_LAND_FILE } from './land-cells.ts';
import { themeColour } from './theme.ts';

export const BACKDROP_CREDIT = 'Coastlines: Natural Earth';
/** An empty layer, under which a basemap goes, and over which the page draws. */
export const BASEMAP_CEILING = 'basemap-ceiling';

const FINE_ZOOM = 4;
// The coastlines are off by up to a kilometre. Close up they would put a street in the water, so a grid takes over.
const FADE_START_ZOOM = 11;
const FADE_END_ZOOM = 13.5;
const GRID_CELL_PX = 64;

type Paint = number | ExpressionSpecification;

function fade(far: Paint, near: Paint): ExpressionSpecification {
  return ['interpolate', ['linear'], ['zoom'], FADE_START_ZOOM, far, FADE_END_ZOOM, near];
}

const LAYERS: readonly LayerSpecification[] = [
  { id: 'water', type: 'background', paint: { 'background-color': fade(themeColour('water'), themeColour('land')) } },
  { id: 'land', type: 'fill', source: 'land', maxzoom: FADE_END_ZOOM, paint: { 'fill-color': themeColour('land') } },
  {
    id: 'grid',
    type: 'background',
    minzoom: FADE_START_ZOOM,
    paint: { 'background-pattern': 'grid-cell', 'background-opacity': fade(0, 1) },
  },
];

/** Two edges of a square, in a faint grey that suits both themes. */
function gridCell(): ImageData {
  const cell = new ImageData(GRID_CELL_PX, GRID_CELL_PX);
  const grey = [128, 134, 140, 30];
  for (let offset = 0; offset < GRID_CELL_PX; offset++) {
    cell.data.set(grey, 4 * offset);
    cell.data.set(grey, 4 * offset * GRID_CELL_PX);
  }
  return cell;
}

function followLand(map: MapLibreMap): void {
  let wanted = '';
  async function load(): Promise<void> {
    const files =
      map.getZoom() < FINE_ZOOM ? [WORLD_LAND_FILE] : landCellFilesIn(map.getBounds().toArray().flat() as Bounds);
    if (wanted === files.join()) return;
    wanted = files.join();
    const geometries = await Promise.all(files.map((file) => getJson<MultiPolygon>(`land/${file}`)));
    if (wanted !== files.join()) return;
    const features = geometries.map((geometry) => ({ type: 'Feature' as const, geometry, properties: {} }));
    await map.getSource<GeoJSONSource>('land')?.setData({ type: 'FeatureCollection', features });
  }
  const reload = (): void =>
    void load().catch(() => {
      wanted = '';
    });
  map.on('moveend', reload);
  map.on('remove', () => {
    wanted = '';
  });
  reload();
}

export function addBackdrop(map: MapLibreMap): void {
  map.addImage('grid-cell', gridCell());
  map.addSource('land', { type: 'geojson', data: { type: 'FeatureCollection', features: [] }, maxzoom: 10 });
  for (const layer of LAYERS) map.addLayer(layer);
  map.addLayer({ id: BASEMAP_CEILING, type: 'background', layout: { visibility: 'none' } });
  followLand(map);
}
