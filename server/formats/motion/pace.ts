/** What the times of samples show, from each to the next of its stream. */
import { SAMPLE } from '../../core/motion.ts';
import { type Groups, isAscending } from '../../core/sorting.ts';
import { sumBy } from '../../core/sum.ts';
import { gather, numbersOf, type Table } from '../../core/table.ts';
import { SECOND_MS } from '../../core/time-zone.ts';
import { AXES } from '../csv/axis-columns.ts';
import { median } from './clock.ts';

export interface Pace {
  /** Some steps from all over the block, in time order whatever the order of rows. */
  readonly stepsMs: readonly number[];
  /** Different samples with one time. */
  readonly ties: number;
  /** Jumps back by more than a second. */
  readonly falls: number;
  readonly firstMs: number;
  readonly lastMs: number;
}

const KEPT_STEPS = 500;
/** Steps are kept in runs, since times in whole milliseconds show a rate only over several. */
const RUN_STEPS = 10;
/** A step this many times the usual one is a gap, or of another rate. */
const GAP_STEPS = 4;

/** `streams` groups the rows of a block's table by their stream. */
export function paceOf(table: Table, { rows, starts }: Groups): Pace {
  const [timeMs, x, y, z] = [SAMPLE.time, ...AXES].map((name) => numbersOf(table, name));
  const stride = RUN_STEPS * Math.ceil(table.rows / KEPT_STEPS);
  const stepsMs: number[] = [];
  let [ties, falls, firstMs, lastMs] = [0, 0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let group = 0; group + 1 < starts.length; group++) {
    const own = rows.subarray(starts[group], starts[group + 1]);
    const times = gather(timeMs, own);
    for (let i = 1; i < own.length; i++) {
      if (times[i] > times[i - 1]) continue;
      const [row, before] = [own[i], own[i - 1]];
      if (times[i] < times[i - 1] - SECOND_MS) falls++;
      else if (times[i] === times[i - 1] && (x[row] !== x[before] || y[row] !== y[before] || z[row] !== z[before]))
        ties++;
    }
    if (!isAscending(times)) times.sort();
    firstMs = Math.min(firstMs, times[0]);
    lastMs = Math.max(lastMs, times[times.length - 1]);
    for (let run = (stride - (starts[group] % stride)) % stride; run < own.length; run += stride) {
      for (let i = run + 1; i <= run + RUN_STEPS && i < own.length; i++) stepsMs.push(times[i] - times[i - 1]);
    }
  }
  return { stepsMs, ties, falls, firstMs, lastMs };
}

function rateOfSteps(stepsMs: readonly number[]): number {
  return Number(((SECOND_MS * stepsMs.length) / sumBy(stepsMs, (step) => step)).toPrecision(3));
}

/** The usual number of samples a second, to three digits, and then any other that a fifth of the samples have. */
export function ratesOf(paces: readonly Pace[]): number[] {
  const steps = paces.flatMap(({ stepsMs }) => stepsMs).filter((step) => step > 0);
  const rates: number[] = [];
  for (let left = steps; left.length > 0; ) {
    const usual = median(left);
    const isNear = (step: number): boolean => step < GAP_STEPS * usual && step > usual / GAP_STEPS;
    const near = left.filter(isNear);
    if (rates.length > 0 && near.length < Math.max(RUN_STEPS, steps.length / 5)) break;
    rates.push(rateOfSteps(near));
    left = left.filter((step) => !isNear(step));
  }
  return rates;
}
