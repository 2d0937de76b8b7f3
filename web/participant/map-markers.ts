/** Marks that are elements of the page: they need no glyphs, and move without any source being sent again. */
import { type MapLibreMap, Marker, type Point } from 'maplibre-gl';
import { useEffect } from 'preact/hooks';
import { unwrapLon } from '../map/geometry.ts';
import type { Cursor } from './cursor.ts';
import { type Points, PURPOSE_LABELS, type ShownTrack } from './shown-track.ts';
import { positionAt } from './track-geometry.ts';

const SAMPLED_POINTS = 3000;
const LABEL_GAP_PX = 15;
const LABEL_HALF_PX = { x: 50, y: 13 };
/** `middle` is where the label's own middle then lies, in pixels from its place. */
const SIDES = [
  { anchor: 'bottom', middle: [0, -LABEL_GAP_PX - LABEL_HALF_PX.y] },
  { anchor: 'top', middle: [0, LABEL_GAP_PX + LABEL_HALF_PX.y] },
  { anchor: 'left', middle: [LABEL_GAP_PX + LABEL_HALF_PX.x, 0] },
  { anchor: 'right', middle: [-LABEL_GAP_PX - LABEL_HALF_PX.x, 0] },
] as const;

function elementOf(className: string, label: string): HTMLElement {
  return Object.assign(document.createElement('div'), { className, role: 'img', ariaLabel: label });
}

/** The side of a place on which a label covers least of the track, as the map now shows it. */
function freestSide(map: MapLibreMap, points: Points, place: [number, number]): (typeof SIDES)[number] {
  const pixelOf = (lon: number, lat: number): Point => map.project([unwrapLon(lon, map.getCenter().lng), lat]);
  const centre = pixelOf(...place);
  const stride = Math.ceil(points.lon.length / SAMPLED_POINTS);
  const offsets = points.lon.flatMap((lon, index) =>
    index % stride === 0 ? pixelOf(lon, points.lat[index]).sub(centre) : [],
  );
  // Sideways a label reaches further, and so off the map sooner: those sides come last.
  const covered = SIDES.map(
    ({ middle: [x, y] }) =>
      offsets.filter((offset) => Math.abs(offset.x - x) < LABEL_HALF_PX.x && Math.abs(offset.y - y) < LABEL_HALF_PX.y)
        .length,
  );
  return SIDES[covered.indexOf(Math.min(...covered))];
}

export function usePlaceLabels(map: MapLibreMap, { diary, points }: ShownTrack): void {
  const places = points.timeMs.length > 0 ? diary?.places : undefined;
  useEffect(() => {
    const markers = (places ?? []).flatMap(({ lon, lat, purpose }) => {
      if (purpose === null) return [];
      const element = elementOf('place-label', PURPOSE_LABELS[purpose]);
      element.textContent = PURPOSE_LABELS[purpose];
      const { anchor, middle } = freestSide(map, points, [lon, lat]);
      const offset: [number, number] = [Math.sign(middle[0]) * LABEL_GAP_PX, Math.sign(middle[1]) * LABEL_GAP_PX];
      return new Marker({ element, anchor, offset }).setLngLat([lon, lat]).addTo(map);
    });
    return (): void => {
      for (const marker of markers) marker.remove();
    };
  }, [map, places, points]);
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
