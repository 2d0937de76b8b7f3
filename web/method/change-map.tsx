import type { FeatureCollection } from 'geojson';
import type { GeoJSONSource, MapLibreMap } from 'maplibre-gl';
import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { RulesPreview } from '../../server/http/schemas/previews.ts';
import { boundsOf } from '../map/geometry.ts';
import { fitBounds, MapFrame } from '../map/map-frame.tsx';
import { themeColour } from '../map/theme.ts';

type Preview = RulesPreview & { readonly participant: string };

function pointsOf({ lat, lon, to }: RulesPreview['unchanged'] & Partial<RulesPreview['changed']>): FeatureCollection {
  return {
    type: 'FeatureCollection',
    features: lat.map((_, point) => ({
      type: 'Feature',
      geometry: { type: 'Point', coordinates: [lon[point], lat[point]] },
      properties: { to: to?.[point] },
    })),
  };
}

const LAYERS = ['unchanged', 'changed'] as const;

function addLayers(map: MapLibreMap): void {
  for (const id of LAYERS) map.addSource(id, { type: 'geojson', data: pointsOf({ lat: [], lon: [] }) });
  map.addLayer({
    id: 'unchanged',
    source: 'unchanged',
    type: 'circle',
    paint: { 'circle-radius': 1.6, 'circle-color': themeColour('track') },
  });
  map.addLayer({
    id: 'changed',
    source: 'changed',
    type: 'circle',
    paint: {
      'circle-radius': ['match', ['get', 'to'], 'activityPoint', 7, 4],
      'circle-color': [
        'match',
        ['get', 'to'],
        'walking',
        themeColour('walking'),
        'transit',
        themeColour('transit'),
        'dropped',
        themeColour('text'),
        themeColour('surface'),
      ],
      'circle-stroke-width': ['match', ['get', 'to'], 'activityPoint', 1.5, 0.6],
      'circle-stroke-color': ['match', ['get', 'to'], 'activityPoint', themeColour('text'), themeColour('surface')],
    },
  });
}

function Layers({ map, preview, fit }: { map: MapLibreMap; preview: Preview; fit: () => void }): null {
  useEffect(() => addLayers(map), [map]);
  useEffect(() => {
    for (const id of LAYERS) void map.getSource<GeoJSONSource>(id)?.setData(pointsOf(preview[id]));
  }, [map, preview]);
  // The view stays where the user has put it while thresholds change.
  useEffect(fit, [map, preview.participant]);
  return null;
}

/** A participant's points in grey, and those that would change in the colour of what they would become. */
export function ChangeMap({ preview }: { readonly preview: Preview }): VNode {
  const { changed, unchanged } = preview;
  const bounds = useMemo(
    () => boundsOf({ lat: [...changed.lat, ...unchanged.lat], lon: [...changed.lon, ...unchanged.lon] }),
    [changed, unchanged],
  );
  return (
    <div class="change-map">
      <MapFrame label="Map of the points that would change." bounds={bounds}>
        {(map): VNode => (
          <Layers map={map} preview={preview} fit={(): void => void (bounds && fitBounds(map, bounds))} />
        )}
      </MapFrame>
    </div>
  );
}
