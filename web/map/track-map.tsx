import type { MapLibreMap } from 'maplibre-gl';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { IconButton } from '../panels/icon.tsx';
import { Message } from '../panels/message.tsx';
import type { Selection, TrackPoints, TrackView } from '../types.ts';
import { PointPopup } from './point-popup.tsx';
import { addTrackLayers, drawTrack, fitTrack, pointNear } from './track-layers.ts';
import { useMap } from './use-map.ts';

const POINTER_REACH_PX = 8;

/** A track with the selection it answers, which lags behind the address while the next one loads. */
export interface ShownTrack extends TrackView {
  readonly selection: Selection;
}

export function TrackMap({ track, timeZone }: { track: ShownTrack | null; timeZone: string }): VNode {
  const container = useRef<HTMLDivElement>(null);
  const { map, failed } = useMap(container, addTrackLayers);
  const [openIndex, setOpenIndex] = useOpenPoint(map, track?.points);
  const fittedTo = useRef('');

  useEffect(() => {
    if (!map) return;
    drawTrack(map, track?.points);
    if (!track || track.rows === 0) return;
    // Switching tables leaves the camera alone, so that the two can be compared.
    const subject = JSON.stringify([track.selection.participant, track.selection.day]);
    if (subject !== fittedTo.current) fitTrack(map, track.points);
    fittedTo.current = subject;
  }, [map, track]);

  return (
    <div class="map-frame">
      <div class="map" ref={container} />
      {failed && (
        <Message title="The map cannot be drawn">Turn on WebGL in this browser. Downloads still work.</Message>
      )}
      {map && (
        <div class="map-buttons">
          <IconButton icon="plus" label="Zoom in" onClick={(): void => void map.zoomIn()} />
          <IconButton icon="minus" label="Zoom out" onClick={(): void => void map.zoomOut()} />
          {track && <IconButton icon="fit" label="Fit the track" onClick={(): void => fitTrack(map, track.points)} />}
        </div>
      )}
      <small class="map-credit muted">MapLibre · Coastlines: Natural Earth</small>
      {map && track && openIndex !== null && (
        <PointPopup
          map={map}
          participant={track.selection.participant}
          points={track.points}
          index={openIndex}
          timeZone={timeZone}
          onOpen={setOpenIndex}
        />
      )}
    </div>
  );
}

/** The index of the point that the user opened, by pointer or keyboard. Other points close it. */
function useOpenPoint(
  map: MapLibreMap | null,
  points: TrackPoints | undefined,
): [number | null, (index: number | null) => void] {
  const [open, setOpen] = useState({ points, index: null as number | null });

  useEffect(() => {
    if (!map) return undefined;
    const canvas = map.getCanvas();
    const onKey = ({ key }: KeyboardEvent): void => {
      if (key !== 'Enter') return;
      const reachPx = Math.max(canvas.clientWidth, canvas.clientHeight) / 2;
      setOpen({ points, index: pointNear(map, map.project(map.getCenter()), reachPx) });
    };
    canvas.addEventListener('keydown', onKey);
    const subscriptions = [
      map.on('click', ({ point }) => setOpen({ points, index: pointNear(map, point, POINTER_REACH_PX) })),
      map.on('mousemove', ({ point }) => {
        if (!map.isMoving()) canvas.style.cursor = pointNear(map, point, POINTER_REACH_PX) === null ? '' : 'pointer';
      }),
    ];
    return (): void => {
      canvas.removeEventListener('keydown', onKey);
      for (const subscription of subscriptions) subscription.unsubscribe();
    };
  }, [map, points]);

  return [open.points === points ? open.index : null, (index): void => setOpen({ points, index })];
}
