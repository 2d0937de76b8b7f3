import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { IconButton } from '../ui/icon.tsx';
import { Swatch } from '../ui/swatch.tsx';
import { type OnCursor, useGestures, type View, zoomBy } from './time-gestures.ts';
import { type Lane, type Reading, readingsAt } from './time-lanes.ts';
import { chartHeightPx, laneHeightPx, paintChart, scaleText, watchLooks } from './time-paint.ts';
import { type AxisZone, formatInstant } from './time-ticks.ts';
import {
  clampTime,
  drawable,
  isWithin,
  lengthOf,
  MIN_WINDOW_MS,
  revealing,
  shareOf,
  type TimeSpan,
} from './time-window.ts';
import { useWidth } from './use-width.ts';

export type { Band, BandLane, Lane, LineLane, Series } from './time-lanes.ts';
export type { TimeSpan } from './time-window.ts';

interface Props {
  readonly label: string;
  readonly timeZone: AxisZone;
  readonly extent: TimeSpan;
  /** The part in sight. Without it, the chart keeps its own. */
  readonly window?: TimeSpan;
  readonly onWindow?: (window: [fromMs: number, untilMs: number]) => void;
  /** Painted again whenever this is a new array, so keep it in a `useMemo`. */
  readonly lanes: readonly Lane[];
  readonly cursorMs: number | null;
  readonly onCursor: OnCursor;
  /** More controls, before the readout. */
  readonly children?: ComponentChildren;
}

function useView(props: Props): View {
  const { cursorMs, onCursor } = props;
  const extent = drawable(props.extent);
  const [own, setOwn] = useState<TimeSpan | null>(null);
  // An extent that only grows, with live data, leaves the zoom alone.
  useLayoutEffect(() => setOwn(null), [extent[0]]);
  const window = drawable(props.window ?? own ?? extent);

  function onWindow([fromMs, untilMs]: TimeSpan): void {
    if (fromMs === window[0] && untilMs === window[1]) return;
    setOwn([fromMs, untilMs]);
    props.onWindow?.([fromMs, untilMs]);
  }
  useLayoutEffect(() => {
    if (isWithin(cursorMs, extent)) onWindow(revealing(window, cursorMs, extent));
  }, [cursorMs]);
  return { extent, window, cursorMs, onWindow, onCursor };
}

/** Without a cursor, what is left is the legend of the lanes that have several series. */
function Readout({ time, readings }: { readonly time: string | null; readonly readings: readonly Reading[] }): VNode {
  return (
    <p class="time-readout" aria-hidden="true">
      {time && <strong>{time}</strong>}
      {readings
        .filter(({ colour, text }) => colour !== null || text !== null)
        .map(({ label, colour, text }, index) => (
          <span key={index} class="named">
            {colour && <Swatch colour={colour} />}
            <span class="muted">{label}</span>
            {text}
          </span>
        ))}
    </p>
  );
}

/** Lanes of bands and lines over one axis of time, with a cursor. */
export function TimeChart(props: Props): VNode {
  const { label, timeZone, lanes, cursorMs, children } = props;
  const view = useView(props);
  const { extent, window } = view;
  const gestures = useGestures(view);
  const [plot, widthPx] = useWidth<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);

  const [looks, setLooks] = useState(0);
  useEffect(() => watchLooks(() => setLooks(looks + 1)), [looks]);
  useLayoutEffect(() => {
    if (canvas.current) paintChart(canvas.current, { lanes, window, timeZone, widthPx });
  }, [lanes, ...window, timeZone, widthPx, looks]);

  const time = cursorMs === null ? null : formatInstant(cursorMs, window, extent, timeZone);
  const readings = readingsAt(lanes, cursorMs);
  const spoken = readings.flatMap(({ label, text }) => (text === null ? [] : [`${label}: ${text}`]));
  const isWhole = lengthOf(window) >= lengthOf(extent);
  return (
    <div class="time-chart">
      <div class="time-bar">
        {children}
        <Readout time={time} readings={readings} />
        <div class="time-zoom">
          <IconButton
            icon="plus"
            label="Zoom in on time"
            disabled={lengthOf(window) <= MIN_WINDOW_MS}
            onClick={(): void => zoomBy(view, 2)}
          />
          <IconButton
            icon="minus"
            label="Zoom out of time"
            disabled={isWhole}
            onClick={(): void => zoomBy(view, 0.5)}
          />
          <IconButton
            icon="fit"
            label="Show the whole time"
            disabled={isWhole}
            onClick={(): void => view.onWindow(extent)}
          />
        </div>
      </div>
      <div class="time-names" aria-hidden="true">
        {lanes.map((lane, index) => (
          <span key={index} style={{ height: `${laneHeightPx(lane)}px` }} title={lane.label}>
            <span>{lane.label}</span>
            {lane.kind === 'lines' && <small>{scaleText(lane)}</small>}
          </span>
        ))}
      </div>
      <div
        ref={plot}
        class="time-plot"
        style={{ height: `${chartHeightPx(lanes)}px` }}
        role="slider"
        tabIndex={0}
        aria-label={label}
        aria-description="Arrows move the cursor. Plus and minus zoom, and zero shows the whole time."
        aria-valuemin={0}
        aria-valuemax={lengthOf(extent) / 1000}
        aria-valuenow={(clampTime(cursorMs ?? extent[0], extent) - extent[0]) / 1000}
        aria-valuetext={[time ?? 'No time chosen', ...spoken].join(', ')}
        {...gestures}
      >
        <canvas ref={canvas} />
        {isWithin(cursorMs, window) && (
          <div class="time-cursor" style={{ translate: `${Math.round(shareOf(cursorMs, window) * widthPx)}px` }} />
        )}
      </div>
    </div>
  );
}
