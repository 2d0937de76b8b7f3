import { GAIT_FEATURES, writeGait } from './gait.ts';
import type { Axes } from './resample.ts';
import { SHAPE_FEATURES, writeShape } from './shape.ts';
import { AXIS_NAMES, emptySignals, fillSignals, SIGNAL_NAMES } from './signals.ts';

/** The other signals have a mean of 0. */
const SIGNALS_WITH_MEAN = [...AXIS_NAMES, 'magnitude', 'jerk', 'horizontal'] as const;

/** Those that start with an axis' name depend on how the phone is held, and no others do. */
export const FEATURES: readonly string[] = [
  ...AXIS_NAMES.map((name) => `${name}_uprightness`),
  ...SIGNALS_WITH_MEAN.map((name) => `${name}_mean`),
  ...SIGNAL_NAMES.flatMap((name) => SHAPE_FEATURES.map((feature) => `${name}_${feature}`)),
  ...GAIT_FEATURES,
];

const signals = emptySignals();

/** Writes the `FEATURES` of one window from `start` on, and gives the cell that follows them. */
export function writeFeatures(axes: Axes, row: Float32Array, start: number): number {
  fillSignals(axes, signals);
  const gravity = Math.hypot(signals.x.mean, signals.y.mean, signals.z.mean) || 1;
  let cell = start;
  for (const name of AXIS_NAMES) row[cell++] = Math.abs(signals[name].mean) / gravity;
  for (const name of SIGNALS_WITH_MEAN) row[cell++] = signals[name].mean;
  for (const name of SIGNAL_NAMES) cell = writeShape(signals[name], row, cell);
  return writeGait(signals, row, cell);
}
