import type { MapLibreMap, Point } from 'maplibre-gl';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { StandingProps } from '../live/standing.tsx';
import { type Bounds, boundsOf, unwrapLon } from '../map/geometry.ts';
import { fitBounds, MapFrame } from '../map/map-frame.tsx';
import { NewestPosition } from './live-standing.tsx';
import { useCursorMarker, usePlaceLabels } from './map-markers.ts';
import { PointPopup } from './point-popup.tsx';
import { episodeAt, firstIndex, type Points, pointsIn } from './shown-track.ts';
import { dotFeatures, lineFeatures, nearestPoint, stretchesOf } from './track-geometry.ts';
import { clear, draw } from './track-layers.ts';
import type { View } from './view.ts';

const POINTER_REACH_PX = 9;
const LABEL = 'Map of the track. Enter opens the point at the chosen time, or else the one nearest to the centre.';

/** Outliers would shrink the rest to a speck, so they are left out. */
function boundsDuring(points: Points, fromMs: number, untilMs: number): Bounds | null {
  const isIn = (_: number, index: number): boolean =>
    !points.isOutlier[index] && points.timeMs[index] >= fromMs && points.timeMs[index] <= untilMs;
  return boundsOf({ lon: points.lon.filter(isIn), lat: points.lat.filter(isIn) });
}

export function TrackMap({
  view,
  standing,
}: {
  readonly view: View | null;
  readonly standing: StandingProps | null;
}): VNode {
  const points = view?.track.points;
  const bounds = useMemo(() => (points ? boundsDuring(points, 0, Number.POSITIVE_INFINITY) : null), [points]);
  return (
    <MapFrame label={LABEL} bounds={bounds}>
      {(map): VNode => (
        <>
          {view ? <DrawnTrack map={map} view={view} bounds={bounds} /> : <NoTrack map={map} />}
          {standing && <NewestPosition map={map} {...standing} />}
        </>
      )}
    </MapFrame>
  );
}

interface Props {
  readonly map: MapLibreMap;
  readonly view: View;
  readonly bounds: Bounds | null;
}

/** After a failure, the track before must not pass for the one that was asked for. */
function NoTrack({ map }: Pick<Props, 'map'>): null {
  useEffect(() => clear(map), [map]);
  return null;
}

function DrawnTrack({ map, view, bounds }: Props): VNode | null {
  const { track, look, cursor, chosen, choose } = view;
  const { points } = track;
  const indexes = useMemo(() => pointsIn(points, look), [points, look]);
  const stretches = useMemo(() => stretchesOf(track, look), [track, look]);
  const [open, setOpen] = useState<{ points: Points; index: number } | null>(null);
  const openIndex = open?.points === points ? open.index : undefined;

  useEffect(() => draw(map, 'lines', lineFeatures(points, stretches)), [map, points, stretches]);
  useEffect(() => draw(map, 'dots', dotFeatures(track, look, indexes)), [map, track, look, indexes]);
  useEffect(() => {
    const ofLeg = stretches.filter(({ leg }) => leg !== undefined && leg === chosen?.id);
    draw(map, 'chosen-leg', lineFeatures(points, ofLeg));
  }, [map, points, stretches, chosen]);
  useCursorMarker(map, points, cursor);

  // New points, and other results for the same ones, leave the camera alone.
  useEffect(() => void (bounds && fitBounds(map, bounds)), [map, track.participant, track.day, bounds === null]);
  usePlaceLabels(map, track);
  useEffect(() => {
    const episode = chosen?.source === 'list' && track.episodes.find(({ id }) => id === chosen.id);
    const around = episode && boundsDuring(points, episode.startMs, episode.endMs);
    if (!around) return;
    setOpen(null);
    fitBounds(map, around);
  }, [map, chosen]);

  function openPoint(index: number | undefined, leg?: string): void {
    setOpen(index === undefined ? null : { points, index });
    if (index !== undefined) cursor.move(points.timeMs[index]);
    const id = leg ?? (index === undefined ? undefined : episodeAt(track.episodes, points.timeMs[index])?.id);
    choose(id === undefined ? null : { id, source: 'map' });
  }

  /** What the pointer is on. A ring wins over the crowd that usually surrounds it, and a dot over a line. */
  function hitAt(target: Point): { index?: number; leg?: string } {
    const { lng, lat } = map.unproject(target);
    const ring = map.queryRenderedFeatures(target, { layers: ['activity-points'] }).at(0);
    if (ring) return { index: ring.properties.index };
    const index = nearestPoint(points, indexes, lng, lat);
    if (index === undefined) return {};
    if (map.project([unwrapLon(points.lon[index], lng), points.lat[index]]).dist(target) <= POINTER_REACH_PX) {
      return { index };
    }
    const [x, y, reach] = [target.x, target.y, POINTER_REACH_PX / 2];
    const box: [[number, number], [number, number]] = [
      [x - reach, y - reach],
      [x + reach, y + reach],
    ];
    const line = map.queryRenderedFeatures(box, { layers: ['lines', 'gaps'] }).at(0);
    const stretch = line && stretches[line.properties.stretch];
    return stretch ? { index: nearestPoint(points, stretch.indexes.slice(1), lng, lat), leg: stretch.leg } : {};
  }

  function pointForKeyboard(): number | undefined {
    const { timeMs } = cursor;
    const { lng, lat } = map.getCenter();
    if (timeMs === null) return nearestPoint(points, indexes, lng, lat);
    return indexes[firstIndex(indexes.length - 1, (place) => points.timeMs[indexes[place]] >= timeMs)];
  }

  const latest = useRef({ openPoint, hitAt, pointForKeyboard, points, cursor });
  latest.current = { openPoint, hitAt, pointForKeyboard, points, cursor };
  useEffect(() => {
    const canvas = map.getCanvas();
    const onKey = ({ key }: KeyboardEvent): void => {
      if (key === 'Enter') latest.current.openPoint(latest.current.pointForKeyboard());
    };
    canvas.addEventListener('keydown', onKey);
    const subscriptions = [
      map.on('click', ({ point }) => {
        const { index, leg } = latest.current.hitAt(point);
        latest.current.openPoint(index, leg);
      }),
      map.on('mousemove', ({ point }) => {
        if (map.isMoving()) return;
        const { index } = latest.current.hitAt(point);
        canvas.style.cursor = index === undefined ? '' : 'pointer';
        if (index !== undefined) latest.current.cursor.move(latest.current.points.timeMs[index]);
      }),
    ];
    return (): void => {
      canvas.removeEventListener('keydown', onKey);
      for (const subscription of subscriptions) subscription.unsubscribe();
    };
  }, [map]);

  if (openIndex === undefined) return null;
  return (
    <PointPopup
      map={map}
      view={view}
      index={openIndex}
      earlier={indexes.findLast((index) => index < openIndex)}
      later={indexes.find((index) => index > openIndex)}
      onOpen={openPoint}
    />
  );
}
