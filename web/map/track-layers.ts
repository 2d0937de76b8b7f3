import type { FeatureCollection } from 'geojson';
import type { ExpressionSpecification, GeoJSONSource, MapLibreMap, Point } from 'maplibre-gl';
import type { TrackPoints } from '../types.ts';
import { themeColour } from './theme.ts';
import { pointFeatures, trackBounds, trackLine, unwrapLon } from './track-geometry.ts';

const NOTHING: FeatureCollection = { type: 'FeatureCollection', features: [] };
const MODE_COLOUR: ExpressionSpecification = [
  'match',
  ['get', 'mode'],
  'walking',
  themeColour('walking'),
  themeColour('transit'),
];
const CLOSEST_FIT_ZOOM = 16;

function growWithZoom(farPx: number, nearPx: number): ExpressionSpecification {
  return ['interpolate', ['linear'], ['zoom'], 9, farPx, 17, nearPx];
}

export function addTrackLayers(map: MapLibreMap): void {
  map.addSource('lines', { type: 'geojson', data: NOTHING });
  map.addSource('points', { type: 'geojson', data: NOTHING });
  map.addLayer({
    id: 'track',
    type: 'line',
    source: 'lines',
    layout: { 'line-cap': 'round', 'line-join': 'round' },
    paint: { 'line-color': themeColour('track'), 'line-width': growWithZoom(1, 2) },
  });
  // Beneath the points, since rings crowd just where the walks are.
  map.addLayer({
    id: 'activity-points',
    type: 'circle',
    source: 'points',
    filter: ['get', 'activityPoint'],
    paint: {
      'circle-opacity': 0,
      'circle-radius': growWithZoom(4, 10),
      'circle-stroke-color': themeColour('text'),
      'circle-stroke-width': growWithZoom(1, 2),
    },
  });
  map.addLayer({
    id: 'points',
    type: 'circle',
    source: 'points',
    // Walks are short, and rides would bury them.
    layout: { 'circle-sort-key': ['match', ['get', 'mode'], 'walking', 1, 0] },
    paint: { 'circle-color': MODE_COLOUR, 'circle-radius': growWithZoom(2.4, 5) },
  });
}

export function drawTrack(map: MapLibreMap, points: TrackPoints | undefined): void {
  void map.getSource<GeoJSONSource>('lines')?.setData(points ? trackLine(points) : NOTHING);
  void map.getSource<GeoJSONSource>('points')?.setData(points ? pointFeatures(points) : NOTHING);
}

export function fitTrack(map: MapLibreMap, points: TrackPoints): void {
  const bounds = trackBounds(points);
  if (bounds === null) return;
  const { clientWidth, clientHeight } = map.getContainer();
  const padding = Math.min(64, clientWidth / 8, clientHeight / 8);
  map.resize().fitBounds(bounds, { padding, maxZoom: CLOSEST_FIT_ZOOM, animate: false });
}

/** The index of the drawn point nearest to `target`. An activity point wins over the crowd that usually surrounds it. */
export function pointNear(map: MapLibreMap, target: Point, reachPx: number): number | null {
  const box: [[number, number], [number, number]] = [
    [target.x - reachPx, target.y - reachPx],
    [target.x + reachPx, target.y + reachPx],
  ];
  const activityPoint = map.queryRenderedFeatures(target, { layers: ['activity-points'] }).at(0);
  if (activityPoint) return activityPoint.properties.index;

  const targetLon = map.unproject(target).lng;
  let nearest = { index: null as number | null, distancePx: Number.POSITIVE_INFINITY };
  for (const { geometry, properties } of map.queryRenderedFeatures(box, { layers: ['points'] })) {
    if (geometry.type !== 'Point') continue;
    const [lon, lat] = geometry.coordinates;
    const distancePx = map.project([unwrapLon(lon, targetLon), lat]).dist(target);
    if (distancePx < nearest.distancePx) nearest = { index: properties.index, distancePx };
  }
  return nearest.index;
}
