import type { MapLibreMap } from 'maplibre-gl';
import { useEffect, useState } from 'preact/hooks';
import { unwrapLon } from '../map/geometry.ts';

export interface MapView {
  readonly zoom: number;
  /** `east` is below `west` across the antimeridian. */
  readonly area: Readonly<Record<'west' | 'south' | 'east' | 'north', number>>;
}

function viewOf(map: MapLibreMap): MapView {
  const [[west, south], [east, north]] = map.getBounds().toArray();
  const sides = east - west >= 360 ? { west: -180, east: 180 } : { west: unwrapLon(west, 0), east: unwrapLon(east, 0) };
  return { zoom: map.getZoom(), area: { ...sides, south, north } };
}

/** What the map shows, each time that it comes to rest. */
export function useMapView(map: MapLibreMap): MapView {
  const [view, setView] = useState(() => viewOf(map));
  useEffect(() => {
    const follow = (): void => setView(viewOf(map));
    follow();
    return map.on('moveend', follow).unsubscribe;
  }, [map]);
  return view;
}
