import type { MapLibreMap } from 'maplibre-gl';
import { useLayoutEffect } from 'preact/hooks';
import { type Bounds, unwrapLon } from '../map/geometry.ts';
import { fitBounds } from '../map/map-frame.tsx';
import type { Navigate } from '../state/use-address.ts';

interface Props {
  readonly map: MapLibreMap;
  readonly bounds: Bounds | null;
  /** "lat,lon,zoom" */
  readonly at: string | undefined;
  readonly navigate: Navigate;
}

function showsPartOf(map: MapLibreMap, [west, south, east, north]: Bounds): boolean {
  const view = map.getBounds();
  const shift = unwrapLon((west + east) / 2, view.getCenter().lng) - (west + east) / 2;
  return (
    west + shift < view.getEast() && east + shift > view.getWest() && south < view.getNorth() && north > view.getSouth()
  );
}

/** Opens the map where the address says, or else on all travel, and keeps its place in the address from then on. */
export function Camera({ map, bounds, at, navigate }: Props): null {
  useLayoutEffect(() => {
    // The page scrolls, so the wheel and a single finger must be able to pass over the map.
    map.cooperativeGestures.enable();
    const [lat, lon, zoom] = (at ?? '').split(',').map(Number);
    const isPlaced = Math.abs(lat) <= 90 && Number.isFinite(lon + zoom);
    if (isPlaced) map.jumpTo({ center: [lon, lat], zoom });
    // The address may be left over from another dataset.
    if (bounds && !(isPlaced && showsPartOf(map, bounds))) fitBounds(map, bounds);
    return map.on('moveend', () => {
      // Removing the map ends a move too, by when the address is another page's.
      if (!map.getContainer().isConnected) return;
      const centre = map.getCenter().wrap();
      navigate({ at: `${centre.lat.toFixed(5)},${centre.lng.toFixed(5)},${map.getZoom().toFixed(2)}` }, 'replace');
    }).unsubscribe;
  }, [map]);
  return null;
}
