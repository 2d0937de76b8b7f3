/** Marks that are elements of the page: they need no glyphs, and move without any source being sent again. */
import { type MapLibreMap, Marker } from 'maplibre-gl';
import { useEffect } from 'preact/hooks';
import { unwrapLon } from '../map/geometry.ts';
import type { Cursor } from './cursor.ts';
import { type Points, PURPOSE_LABELS, type ShownTrack } from './shown-track.ts';
import { positionAt } from './track-geometry.ts';

function elementOf(className: string, label: string): HTMLElement {
  return Object.assign(document.createElement('div'), { className, role: 'img', ariaLabel: label });
}

/** A label goes on the side of its place that faces away from `middleLat`, where it covers least of the track. */
export function usePlaceLabels(map: MapLibreMap, diary: ShownTrack['diary'], middleLat: number): void {
  const places = diary?.places;
  useEffect(() => {
    const markers = (places ?? []).flatMap(({ lon, lat, purpose }) => {
      if (purpose === null) return [];
      const element = elementOf('place-label', PURPOSE_LABELS[purpose]);
      element.textContent = PURPOSE_LABELS[purpose];
      const isAbove = lat >= middleLat;
      return new Marker({ element, anchor: isAbove ? 'bottom' : 'top', offset: [0, isAbove ? -15 : 15] })
        .setLngLat([lon, lat])
        .addTo(map);
    });
    return (): void => {
      for (const marker of markers) marker.remove();
    };
  }, [map, places, middleLat]);
}

export function useCursorMarker(map: MapLibreMap, points: Points, cursor: Cursor): void {
  useEffect(() => {
    if (points.timeMs.length === 0) return undefined;
    const element = elementOf('cursor-marker', 'Position at the chosen time');
    const marker = new Marker({ element, subpixelPositioning: true }).setLngLat([0, 0]).addTo(map);
    const leave = cursor.follow((isPicked) => {
      element.hidden = cursor.timeMs === null;
      if (cursor.timeMs === null) return;
      const { lon, lat, isGap } = positionAt(points, cursor.timeMs);
      const position: [number, number] = [unwrapLon(lon, map.getCenter().lng), lat];
      marker.setLngLat(position);
      element.classList.toggle('in-gap', isGap);
      if (isPicked && !map.isMoving() && !map.getBounds().contains(position)) map.panTo(position, { duration: 300 });
    });
    return (): void => {
      leave();
      marker.remove();
    };
  }, [map, points, cursor]);
}
