import type { ExpressionSpecification, MapLibreMap } from 'maplibre-gl';
import { themeColour } from './theme.ts';

// The coastlines are off by kilometres. Close up they would put a seaside town in the water, so a grid takes over.
const FADE_START_ZOOM = 6.5;
const FADE_END_ZOOM = 8.5;
const GRID_CELL_PX = 64;

type Paint = number | ExpressionSpecification;

function fade(far: Paint, near: Paint): ExpressionSpecification {
  return ['interpolate', ['linear'], ['zoom'], FADE_START_ZOOM, far, FADE_END_ZOOM, near];
}

/** A background that needs no other host, and so tells nobody which area is being viewed. */
export function addBackdrop(map: MapLibreMap): void {
  map.addImage('grid-cell', gridCell());
  map.addSource('land', { type: 'geojson', data: new URL('land.json', document.baseURI).href, maxzoom: 7 });
  map.addLayer({
    id: 'water',
    type: 'background',
    paint: { 'background-color': fade(themeColour('water'), themeColour('land')) },
  });
  map.addLayer({
    id: 'land',
    type: 'fill',
    source: 'land',
    maxzoom: FADE_END_ZOOM,
    paint: { 'fill-color': themeColour('land') },
  });
  map.addLayer({
    id: 'grid',
    type: 'background',
    minzoom: FADE_START_ZOOM,
    paint: { 'background-pattern': 'grid-cell', 'background-opacity': fade(0, 1) },
  });
}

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
