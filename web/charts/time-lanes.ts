import { formatCount } from '../format.ts';

export interface Band {
  readonly startMs: number;
  readonly endMs: number;
  /** Names a variable of styles/theme.css. */
  readonly colour: string;
  readonly label: string;
}

export interface BandLane {
  readonly kind: 'bands';
  readonly label: string;
  readonly bands: readonly Band[];
}

export interface Series {
  readonly label: string;
  /** Names a variable of styles/theme.css. */
  readonly colour: string;
  /** Ascending. */
  readonly timeMs: ArrayLike<number>;
  readonly values: ArrayLike<number | null>;
}

export interface LineLane {
  readonly kind: 'lines';
  readonly label: string;
  readonly unit: string;
  readonly heightPx?: number;
  /** For lanes that share a scale. Without it, the lane's own values set one. */
  readonly range?: readonly [low: number, high: number];
  /** Marks each value with a dot, where there is room. */
  readonly isDotted?: boolean;
  /** Values that are further apart than this are not joined. */
  readonly gapMs: number;
  readonly series: readonly Series[];
}

export type Lane = BandLane | LineLane;

/** What a lane of bands, or one series, holds at some time. */
export interface Reading {
  readonly label: string;
  /** Null where a colour would tell nothing apart. */
  readonly colour: string | null;
  /** Null where there is no data. */
  readonly text: string | null;
}

const NUMBER = new Intl.NumberFormat('en-GB', { maximumSignificantDigits: 3 });

export function formatValue(value: number): string {
  return Math.abs(value) >= 1000 ? formatCount(Math.round(value)) : NUMBER.format(+value.toFixed(4) + 0);
}

export function isValue(value: number | null): value is number {
  return Number.isFinite(value);
}

/** The length of `times` if all are earlier. */
export function firstIndexFrom(times: ArrayLike<number>, timeMs: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < timeMs) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The nearest value, unless it is further off than it could be on an unbroken line. */
function valueAt({ timeMs: times, values }: Series, timeMs: number, gapMs: number): number | null {
  const next = firstIndexFrom(times, timeMs);
  const isEarlierNearer = next === times.length || timeMs - times[next - 1] < times[next] - timeMs;
  const nearest = isEarlierNearer ? next - 1 : next;
  return Math.abs(times[nearest] - timeMs) <= gapMs / 2 && isValue(values[nearest]) ? values[nearest] : null;
}

export function readingsAt(lanes: readonly Lane[], timeMs: number | null): Reading[] {
  return lanes.flatMap((lane): Reading[] => {
    if (lane.kind === 'bands') {
      const band = lane.bands.findLast(({ startMs, endMs }) => timeMs !== null && startMs <= timeMs && timeMs <= endMs);
      return [{ label: lane.label, colour: band?.colour ?? null, text: band?.label ?? null }];
    }
    const isAlone = lane.series.length === 1;
    return lane.series.map((series) => {
      const value = timeMs === null ? null : valueAt(series, timeMs, lane.gapMs);
      return {
        label: isAlone ? lane.label : series.label,
        colour: isAlone ? null : series.colour,
        text: value === null ? null : `${formatValue(value)} ${lane.unit}`.trim(),
      };
    });
  });
}
