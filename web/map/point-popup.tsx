import { type MapLibreMap, Popup, type PopupOptions } from 'maplibre-gl';
import { createPortal, type VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { formatClock, formatDate } from '../format.ts';
import { MODE_LABELS, modeOf } from '../modes.ts';
import { IconButton } from '../panels/icon.tsx';
import type { TrackPoints } from '../types.ts';
import { unwrapLon } from './track-geometry.ts';

const KMH_PER_METRE_A_SECOND = 3.6;
const EDGE_MARGIN_PX = 12;
const POPUP_OPTIONS: PopupOptions = {
  anchor: 'bottom',
  closeButton: false,
  closeOnClick: false,
  focusAfterOpen: false,
  maxWidth: 'none',
  offset: 4,
};

interface Props {
  readonly map: MapLibreMap;
  readonly participant: string | null;
  readonly points: TrackPoints;
  readonly index: number;
  readonly timeZone: string;
  /** Null closes the popup. */
  readonly onOpen: (index: number | null) => void;
}

/** MapLibre only places the popup. Preact fills it, so that no user's text is ever read as HTML. */
export function PointPopup({ map, participant, points, index, timeZone, onOpen }: Props): VNode {
  const content = useMemo(() => document.createElement('div'), []);
  const popup = useMemo(() => new Popup(POPUP_OPTIONS), []);
  const dialog = useRef<HTMLDivElement>(null);
  const [lon, lat] = [points.lon[index], points.lat[index]];

  useLayoutEffect(() => {
    popup.setDOMContent(content).addTo(map);
    return (): void => void popup.remove();
  }, [map, popup, content]);

  useLayoutEffect(() => {
    popup.setLngLat([unwrapLon(lon, map.getCenter().lng), lat]);
    panIntoView(map, popup.getElement());
    if (!content.contains(document.activeElement)) dialog.current?.focus({ preventScroll: true });
  }, [map, popup, content, lon, lat]);

  function close(): void {
    onOpen(null);
    map.getCanvas().focus();
  }

  const mode = modeOf(points.mode[index]);
  return createPortal(
    <div
      class="point"
      role="dialog"
      aria-label="Point"
      tabIndex={-1}
      ref={dialog}
      onKeyDown={({ key }): void => {
        if (key === 'Escape') close();
      }}
    >
      <div class="card-title">
        <span class="swatch" style={{ background: `var(--${mode})` }} />
        <h3>{MODE_LABELS[mode]}</h3>
        <IconButton
          icon="previous"
          label="Earlier point"
          disabled={index === 0}
          onClick={(): void => onOpen(index - 1)}
        />
        <IconButton
          icon="next"
          label="Later point"
          disabled={index === points.timeMs.length - 1}
          onClick={(): void => onOpen(index + 1)}
        />
        <IconButton icon="close" label="Close" onClick={close} />
      </div>
      <dl aria-live="polite">
        <dt>Participant</dt>
        <dd>{participant}</dd>
        <PointValues points={points} index={index} timeZone={timeZone} />
      </dl>
    </div>,
    content,
  );
}

function panIntoView(map: MapLibreMap, element: HTMLElement): void {
  const frame = map.getContainer().getBoundingClientRect();
  const box = element.getBoundingClientRect();
  const overhangPx = (start: 'left' | 'top', end: 'right' | 'bottom'): number =>
    Math.min(0, box[start] - frame[start] - EDGE_MARGIN_PX) || Math.max(0, box[end] - frame[end] + EDGE_MARGIN_PX);
  map.panBy([overhangPx('left', 'right'), overhangPx('top', 'bottom')], { duration: 200 });
}

function PointValues({ points, index, timeZone }: Pick<Props, 'points' | 'index' | 'timeZone'>): VNode {
  const speed = points.speedDistance[index];
  const stepSpeed = points.speedStep[index];
  return (
    <>
      <dt>Day</dt>
      <dd>{formatDate(points.timeMs[index], timeZone)}</dd>
      <dt>Time</dt>
      <dd>
        {formatClock(points.timeMs[index], timeZone)} <span class="muted">{timeZone}</span>
      </dd>
      <dt>Ground speed</dt>
      <dd>
        {speed.toFixed(2)} m/s <span class="muted">{(speed * KMH_PER_METRE_A_SECOND).toFixed(1)} km/h</span>
      </dd>
      <dt>Step speed</dt>
      <dd>{stepSpeed === null ? 'Not recorded' : `${stepSpeed.toFixed(2)} steps/s`}</dd>
      <dt>Position</dt>
      <dd>
        {points.lat[index].toFixed(5)}, {points.lon[index].toFixed(5)}
      </dd>
      <dt>Activity point</dt>
      <dd>{points.activityPoint[index] ? 'Yes' : 'No'}</dd>
    </>
  );
}
