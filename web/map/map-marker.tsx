import { type MapLibreMap, Marker } from 'maplibre-gl';
import { type ComponentChildren, createPortal, type VNode } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';

interface Props {
  readonly map: MapLibreMap;
  readonly lon: number;
  readonly lat: number;
  readonly children: ComponentChildren;
}

/** Centres its children on a position. */
export function MapMarker({ map, lon, lat, children }: Props): VNode {
  const marker = useMemo(() => new Marker({ element: document.createElement('div') }), []);
  useLayoutEffect(() => void marker.setLngLat([lon, lat]), [marker, lon, lat]);
  useLayoutEffect(() => {
    // The children say what they are; MapLibre would make a button of their frame.
    const frame = marker.addTo(map).getElement();
    for (const name of ['role', 'aria-label', 'tabindex']) frame.removeAttribute(name);
    return (): void => void marker.remove();
  }, [map, marker]);
  return createPortal(children, marker.getElement());
}
