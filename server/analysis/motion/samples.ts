import { SAMPLE } from '../../core/motion.ts';
import { numbersOf, type Table } from '../../core/table.ts';

/** Columns of equal length, in time order, with no value missing. Times may repeat, and may have gaps. */
export interface Samples {
  readonly timeMs: Float64Array;
  /** m/s² */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

export function samplesOf(table: Table): Samples {
  const [timeMs, x, y, z] = [SAMPLE.time, SAMPLE.x, SAMPLE.y, SAMPLE.z].map((name) => numbersOf(table, name));
  return { timeMs, x, y, z };
}

/** Shares its memory with `samples`. */
export function sliceSamples({ timeMs, x, y, z }: Samples, start: number, end: number): Samples {
  return {
    timeMs: timeMs.subarray(start, end),
    x: x.subarray(start, end),
    y: y.subarray(start, end),
    z: z.subarray(start, end),
  };
}

/** Cuts samples wherever more than `maxGapMs` lie between two. */
export function* recordingsOf(samples: Samples, maxGapMs: number): Generator<Samples> {
  const { timeMs } = samples;
  for (let start = 0, end = 1; start < timeMs.length; end++) {
    if (end < timeMs.length && timeMs[end] - timeMs[end - 1] <= maxGapMs) continue;
    yield sliceSamples(samples, start, end);
    start = end;
  }
}
