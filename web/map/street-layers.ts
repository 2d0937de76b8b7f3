/** A quiet street map in the page's own colours and font, so that the colours of the modes stand out. */
import type { ExpressionSpecification, LayerSpecification } from 'maplibre-gl';
import { themeColour } from './theme.ts';

/** What a schema of vector tiles calls its layers, and the kinds of feature in them. */
interface Schema {
  readonly kind: string;
  readonly green: string;
  readonly buildings: string;
  readonly roads: string;
  readonly roadNames: string;
  readonly places: string;
}

const OPEN_MAP_TILES: Schema = {
  kind: 'class',
  green: 'landcover',
  buildings: 'building',
  roads: 'transportation',
  roadNames: 'transportation_name',
  places: 'place',
};
const PROTOMAPS: Schema = {
  kind: 'kind',
  green: 'landuse',
  buildings: 'buildings',
  roads: 'roads',
  roadNames: 'roads',
  places: 'places',
};

const KINDS = {
  green: ['grass', 'wood', 'park', 'forest', 'garden', 'golf_course', 'nature_reserve'],
  paths: ['path', 'track', 'service'],
  minorRoads: ['minor', 'tertiary', 'minor_road'],
  majorRoads: ['motorway', 'trunk', 'primary', 'secondary', 'highway', 'major_road'],
  rails: ['rail', 'transit'],
  places: ['city', 'town', 'village', 'suburb', 'quarter', 'locality', 'macrohood', 'neighbourhood'],
};

const IS_AREA: ExpressionSpecification = ['==', ['geometry-type'], 'Polygon'];
const IS_LINE: ExpressionSpecification = ['==', ['geometry-type'], 'LineString'];

export function streetLayers(source: string, layerIds: readonly string[]): LayerSpecification[] {
  const schema = layerIds.includes(PROTOMAPS.roads) ? PROTOMAPS : OPEN_MAP_TILES;
  const isOf = (kinds: keyof typeof KINDS): ExpressionSpecification => [
    'in',
    ['get', schema.kind],
    ['literal', KINDS[kinds]],
  ];
  const area = (
    layer: string,
    colour: ExpressionSpecification,
    filter: ExpressionSpecification = IS_AREA,
  ): LayerSpecification => ({
    id: layer,
    type: 'fill',
    source,
    'source-layer': layer,
    filter,
    paint: { 'fill-color': colour },
  });
  const way = (
    kinds: keyof typeof KINDS,
    minzoom: number,
    closeWidthPx: number,
    dashes?: number[],
  ): LayerSpecification => ({
    id: kinds,
    type: 'line',
    source,
    'source-layer': schema.roads,
    minzoom,
    filter: ['all', IS_LINE, isOf(kinds)],
    layout: { 'line-join': 'round' },
    paint: {
      'line-color': themeColour(dashes ? 'track' : 'street'),
      'line-width': ['interpolate', ['exponential', 1.5], ['zoom'], minzoom, 0.5, 18, closeWidthPx],
      ...(dashes && { 'line-dasharray': dashes, 'line-opacity': 0.6 }),
    },
  });
  const names = (
    layer: string,
    minzoom: number,
    placement: 'line' | 'point',
    filter: ExpressionSpecification,
  ): LayerSpecification => ({
    id: `${layer}-names`,
    type: 'symbol',
    source,
    'source-layer': layer,
    minzoom,
    filter,
    layout: {
      'symbol-placement': placement,
      'text-field': ['coalesce', ['get', 'name:en'], ['get', 'name']],
      // With no address for glyphs, MapLibre draws them from the page's fonts.
      'text-font': ['Inter Variable'],
      'text-size': placement === 'line' ? 11 : 12,
      'text-padding': 12,
    },
    paint: { 'text-color': themeColour('text-muted'), 'text-halo-color': themeColour('land'), 'text-halo-width': 1.5 },
  });
  const layers = [
    area(schema.green, themeColour('green'), ['all', IS_AREA, isOf('green')]),
    area('water', themeColour('water')),
    { ...area(schema.buildings, themeColour('building')), minzoom: 14 },
    way('paths', 14, 2.5),
    way('minorRoads', 11, 9),
    way('majorRoads', 6, 16),
    way('rails', 10, 2, [4, 2]),
    names(schema.roadNames, 14, 'line', IS_LINE),
    names(schema.places, 3, 'point', isOf('places')),
  ].filter((layer) => 'source-layer' in layer && layerIds.includes(layer['source-layer'] as string));
  return [{ id: 'ground', type: 'background', paint: { 'background-color': themeColour('land') } }, ...layers];
}
