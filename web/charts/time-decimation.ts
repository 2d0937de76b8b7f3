import { firstIndexFrom, isValue, type Series } from './time-lanes.ts';
import { lengthOf, type TimeSpan } from './time-window.ts';

/** The values that fall in one column of pixels. A line through these looks like the line through them all. */
export interface PixelColumn {
  readonly xPx: number;
  /** Whether the line comes from the column before. */
  readonly isJoined: boolean;
  readonly first: number;
  min: number;
  max: number;
  last: number;
}

export type ValueRange = readonly [low: number, high: number];

/** Takes in one value beyond each end of the window, so that the line runs to the edges. */
export function decimate({ timeMs, values }: Series, gapMs: number, window: TimeSpan, widthPx: number): PixelColumn[] {
  const pxPerMs = widthPx / lengthOf(window);
  const end = Math.min(timeMs.length, firstIndexFrom(timeMs, window[1]) + 1);
  const columns: PixelColumn[] = [];
  let column: PixelColumn | undefined;
  let previousMs = Number.NaN;
  for (let index = Math.max(0, firstIndexFrom(timeMs, window[0]) - 1); index < end; index++) {
    const value = values[index];
    if (!isValue(value)) {
      previousMs = Number.NaN;
      continue;
    }
    const xPx = (timeMs[index] - window[0]) * pxPerMs;
    if (column === undefined || Math.floor(xPx) !== Math.floor(column.xPx)) {
      column = {
        xPx,
        isJoined: timeMs[index] - previousMs <= gapMs,
        first: value,
        min: value,
        max: value,
        last: value,
      };
      columns.push(column);
    }
    if (value < column.min) column.min = value;
    if (value > column.max) column.max = value;
    column.last = value;
    previousMs = timeMs[index];
  }
  return columns;
}

const WILD_SHARE = 0.001;
/** With fewer values than this, nothing says which is the odd one. */
const LEAST_FOR_WILD = 10;

// Sorting is too slow for every frame of a drag.
const knownRanges = new WeakMap<Series['values'], ValueRange>();

/** From the least value to the greatest, with zero, but without a few that lie far beyond all the others. */
function tameRange(values: Series['values']): ValueRange {
  const all = new Float64Array(values.length);
  let count = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (isValue(value)) all[count++] = value;
  }
  if (count === 0) return [0, 0];
  const sorted = all.subarray(0, count).sort();
  const without = (ends: number): ValueRange => [Math.min(0, sorted[ends]), Math.max(0, sorted[count - 1 - ends])];
  const [least, greatest] = without(0);
  const [low, high] = without(count < LEAST_FOR_WILD ? 0 : Math.ceil(count * WILD_SHARE));
  const reach = high - low || Number.POSITIVE_INFINITY;
  return [low - least > reach ? low : least, greatest - high > reach ? high : greatest];
}

/** The scale that the series of a lane share. It ignores the window, so that it holds still under a drag. */
export function valueRange(series: readonly Series[]): ValueRange {
  let [low, high] = [0, 0];
  for (const { values } of series) {
    const range = knownRanges.get(values) ?? tameRange(values);
    knownRanges.set(values, range);
    [low, high] = [Math.min(low, range[0]), Math.max(high, range[1])];
  }
  return low === high ? [0, 1] : [low, high];
}
