import { useRef } from 'preact/hooks';
import { roundStepMs } from './time-ticks.ts';
import { clampTime, isWithin, lengthOf, panned, type TimeSpan, timeAt, windowAround, zoomed } from './time-window.ts';

export type OnCursor = (timeMs: number, how: 'hover' | 'pick') => void;

export interface View {
  readonly extent: TimeSpan;
  readonly window: TimeSpan;
  readonly cursorMs: number | null;
  readonly onWindow: (window: TimeSpan) => void;
  readonly onCursor: OnCursor;
}

type Gestures = Record<`onPointer${'Down' | 'Move' | 'Up' | 'Cancel'}`, (event: PointerEvent) => void> & {
  onWheel(event: WheelEvent): void;
  onKeyDown(event: KeyboardEvent): void;
};

interface Finger {
  readonly downShare: number;
  share: number;
}

const CLICK_SLACK_PX = 4;
const WHEEL_PX_PER_DOUBLING = 250;
/** Browsers report a pinch on a touchpad as small turns of the wheel, with Control. */
const PINCH_PX_PER_DOUBLING = 70;
const WHEEL_LINE_PX = 30;

/** Around the cursor if it is in sight. */
export function zoomBy({ window, extent, cursorMs, onWindow }: View, factor: number): void {
  onWindow(zoomed(window, factor, isWithin(cursorMs, window) ? cursorMs : timeAt(0.5, window), extent));
}

function keyAction(view: View, { key, shiftKey }: KeyboardEvent): (() => void) | undefined {
  const { extent, window, cursorMs } = view;
  const stepMs = roundStepMs(lengthOf(window) / 300);
  const moveTo = (timeMs: number) => (): void => view.onCursor(clampTime(timeMs, extent), 'pick');
  const moveBy = (steps: number): (() => void) => moveTo(cursorMs === null ? window[0] : cursorMs + steps * stepMs);
  const steps = shiftKey ? 10 : 1;
  const actions: Record<string, () => void> = {
    ArrowLeft: moveBy(-steps),
    ArrowDown: moveBy(-steps),
    ArrowRight: moveBy(steps),
    ArrowUp: moveBy(steps),
    PageDown: moveBy(-10),
    PageUp: moveBy(10),
    Home: moveTo(extent[0]),
    End: moveTo(extent[1]),
    '+': () => zoomBy(view, 2),
    '=': () => zoomBy(view, 2),
    '-': () => zoomBy(view, 0.5),
    '0': () => view.onWindow(extent),
  };
  return actions[key];
}

function placeOf(event: MouseEvent): { readonly share: number; readonly widthPx: number } {
  const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
  return { share: (event.clientX - left) / width, widthPx: width };
}

/** A click picks a time. A drag pans, or moves the cursor while there is nowhere to pan to. Two fingers zoom. */
export function useGestures(view: View): Gestures {
  const { extent, window, onWindow } = view;
  const touch = useRef({ fingers: new Map<number, Finger>(), window, hasMoved: false }).current;
  const isWhole = (span: TimeSpan): boolean => lengthOf(span) >= lengthOf(extent);
  const point = (share: number, how: 'hover' | 'pick'): void =>
    view.onCursor(clampTime(Math.round(timeAt(share, window)), window), how);

  /** Measures from here on, since a finger has come or gone. */
  function regrip(): void {
    touch.window = window;
    for (const [id, { share }] of touch.fingers) touch.fingers.set(id, { downShare: share, share });
  }

  function drag([one, other]: Finger[]): void {
    const gripMs = timeAt(one.downShare, touch.window);
    const spread = other ? Math.abs((other.share - one.share) / (other.downShare - one.downShare)) || 1 : 1;
    if (!other && isWhole(touch.window)) point(one.share, 'hover');
    else onWindow(windowAround(gripMs, one.share, lengthOf(touch.window) / spread, extent));
  }

  function release(event: PointerEvent): void {
    touch.fingers.delete(event.pointerId);
    regrip();
  }

  return {
    onPointerDown(event: PointerEvent): void {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      const { share } = placeOf(event);
      touch.fingers.set(event.pointerId, { downShare: share, share });
      touch.hasMoved = touch.fingers.size > 1;
      regrip();
    },
    onPointerMove(event: PointerEvent): void {
      const { share, widthPx } = placeOf(event);
      const finger = touch.fingers.get(event.pointerId);
      if (finger === undefined) {
        point(share, 'hover');
        return;
      }
      finger.share = share;
      touch.hasMoved ||= Math.abs(share - finger.downShare) * widthPx > CLICK_SLACK_PX;
      if (touch.hasMoved) drag([...touch.fingers.values()]);
    },
    onPointerUp(event: PointerEvent): void {
      if (touch.fingers.has(event.pointerId) && !touch.hasMoved) point(placeOf(event).share, 'pick');
      release(event);
    },
    onPointerCancel: release,
    onWheel(event: WheelEvent): void {
      const { share, widthPx } = placeOf(event);
      const unitPx = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX;
      const doublings = (-event.deltaY * unitPx) / (event.ctrlKey ? PINCH_PX_PER_DOUBLING : WHEEL_PX_PER_DOUBLING);
      const next =
        Math.abs(event.deltaX) > Math.abs(event.deltaY)
          ? panned(window, ((event.deltaX * unitPx) / widthPx) * lengthOf(window), extent)
          : zoomed(window, 2 ** doublings, timeAt(share, window), extent);
      // With nothing more to show, the wheel scrolls the page.
      if (isWhole(window) && isWhole(next) && !event.ctrlKey) return;
      event.preventDefault();
      onWindow(next);
    },
    onKeyDown(event: KeyboardEvent): void {
      const action = keyAction(view, event);
      if (action === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    },
  };
}
