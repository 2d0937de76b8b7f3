import type { FeatureCollection } from 'geojson';
import type { ExpressionSpecification, GeoJSONSource, MapLibreMap } from 'maplibre-gl';
import { themeColour } from '../map/theme.ts';
import { MODE_LABELS, type Mode } from '../modes.ts';

const NOTHING: FeatureCollection = { type: 'FeatureCollection', features: [] };
const ROUND = { 'line-cap': 'round', 'line-join': 'round' } as const;
const COLOUR = [
  'match',
  ['get', 'colour'],
  ...(Object.keys(MODE_LABELS) as Mode[]).flatMap((mode) => [mode, themeColour(mode)]),
  themeColour('track'),
] as unknown as ExpressionSpecification;
const IS_GAP: ExpressionSpecification = ['to-boolean', ['get', 'isGap']];

function byZoom(far: number, near: number, farZoom: number = 9): ExpressionSpecification {
  return ['interpolate', ['linear'], ['zoom'], farZoom, far, 17, near];
}

function isKind(kind: string): ExpressionSpecification {
  return ['==', ['get', 'kind'], kind];
}

function addLines(map: MapLibreMap): void {
  const line = { type: 'line', source: 'lines', layout: ROUND } as const;
  map.addLayer({
    id: 'chosen-leg',
    type: 'line',
    source: 'chosen-leg',
    layout: ROUND,
    paint: { 'line-color': COLOUR, 'line-layer-opacity': 0.3, 'line-width': byZoom(14, 20) },
  });
  map.addLayer({
    ...line,
    id: 'casing',
    filter: ['!', IS_GAP],
    paint: { 'line-color': themeColour('surface'), 'line-width': byZoom(5.5, 8.5) },
  });
  map.addLayer({
    ...line,
    id: 'gaps',
    filter: IS_GAP,
    paint: { 'line-color': COLOUR, 'line-width': 2.5, 'line-dasharray': [0.1, 2.4] },
  });
  map.addLayer({
    ...line,
    id: 'lines',
    filter: ['!', IS_GAP],
    // Walks are short, and rides would bury them.
    layout: { ...ROUND, 'line-sort-key': ['match', ['get', 'colour'], ['walk', 'walking'], 1, 0] },
    paint: { 'line-color': COLOUR, 'line-width': byZoom(3, 5) },
  });
}

function addDots(map: MapLibreMap): void {
  const dot = { type: 'circle', source: 'dots' } as const;
  map.addLayer(
    {
      ...dot,
      id: 'quiet',
      filter: isKind('quiet'),
      paint: {
        'circle-opacity': 0,
        'circle-radius': 2.5,
        'circle-stroke-color': themeColour('track'),
        'circle-stroke-width': 1,
      },
    },
    'chosen-leg',
  );
  map.addLayer({
    ...dot,
    id: 'fixes',
    minzoom: 14,
    filter: isKind('fix'),
    paint: { 'circle-color': COLOUR, 'circle-radius': byZoom(1, 3.6, 14), 'circle-opacity': byZoom(0.3, 0.9, 14) },
  });
  map.addLayer({
    ...dot,
    id: 'judged',
    filter: isKind('judged'),
    paint: { 'circle-color': COLOUR, 'circle-radius': byZoom(2, 5) },
  });
  map.addLayer({
    ...dot,
    id: 'activity-points',
    filter: ['==', ['get', 'isActivityPoint'], true],
    paint: {
      'circle-opacity': 0,
      'circle-radius': byZoom(5, 10),
      'circle-stroke-color': themeColour('text'),
      'circle-stroke-width': 1.5,
    },
  });
  map.addLayer({
    ...dot,
    id: 'stays',
    filter: isKind('stay'),
    layout: { 'circle-sort-key': ['-', ['get', 'hours']] },
    paint: {
      'circle-color': themeColour('stay'),
      'circle-radius': ['interpolate', ['linear'], ['sqrt', ['get', 'hours']], 0, 5, 3, 11],
      'circle-stroke-color': themeColour('surface'),
      'circle-stroke-width': 2,
    },
  });
}

const SOURCES = ['lines', 'dots', 'chosen-leg'] as const;

export function clear(map: MapLibreMap): void {
  for (const name of SOURCES) draw(map, name, NOTHING);
}

/** Replaces what a source draws. The first call adds the layers. */
export function draw(map: MapLibreMap, source: (typeof SOURCES)[number], data: FeatureCollection): void {
  if (map.getSource(source) === undefined) {
    for (const name of SOURCES) map.addSource(name, { type: 'geojson', data: NOTHING });
    addLines(map);
    addDots(map);
  }
  void map.getSource<GeoJSONSource>(source)?.setData(data);
}
