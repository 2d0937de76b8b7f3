export type TimeSpan = readonly [fromMs: number, untilMs: number];

export const MIN_WINDOW_MS = 200;

export function lengthOf([fromMs, untilMs]: TimeSpan): number {
  return untilMs - fromMs;
}

export function clampTime(timeMs: number, [fromMs, untilMs]: TimeSpan): number {
  return Math.min(untilMs, Math.max(fromMs, timeMs));
}

export function isWithin(timeMs: number | null, span: TimeSpan): timeMs is number {
  return timeMs !== null && clampTime(timeMs, span) === timeMs;
}

/** From 0 at the start of the span to 1 at its end. */
export function shareOf(timeMs: number, span: TimeSpan): number {
  return (timeMs - span[0]) / lengthOf(span);
}

export function timeAt(share: number, span: TimeSpan): number {
  return span[0] + share * lengthOf(span);
}

/** Gives a single instant some room, so that it can be drawn. */
export function drawable(extent: TimeSpan): TimeSpan {
  return lengthOf(extent) >= MIN_WINDOW_MS ? extent : [extent[0], extent[0] + MIN_WINDOW_MS];
}

/** The window of this length that has `timeMs` at `share` of its width, or the nearest that the extent has room for. */
export function windowAround(timeMs: number, share: number, lengthMs: number, extent: TimeSpan): TimeSpan {
  const wholeMs = Math.max(MIN_WINDOW_MS, Math.round(lengthMs));
  if (wholeMs >= lengthOf(extent)) return extent;
  const fromMs = clampTime(Math.round(timeMs - share * wholeMs), [extent[0], extent[1] - wholeMs]);
  return [fromMs, fromMs + wholeMs];
}

/** `aroundMs` keeps its place. A factor above 1 zooms in. */
export function zoomed(window: TimeSpan, factor: number, aroundMs: number, extent: TimeSpan): TimeSpan {
  return windowAround(aroundMs, shareOf(aroundMs, window), lengthOf(window) / factor, extent);
}

export function panned(window: TimeSpan, byMs: number, extent: TimeSpan): TimeSpan {
  return windowAround(window[0] + byMs, 0, lengthOf(window), extent);
}

/** Turns the page, if need be, so that most of the window lies ahead in the direction that the time went. */
export function revealing(window: TimeSpan, timeMs: number, extent: TimeSpan): TimeSpan {
  if (isWithin(timeMs, window)) return window;
  return windowAround(timeMs, timeMs > window[1] ? 0.1 : 0.9, lengthOf(window), extent);
}
