/** A window's acceleration by the phone's axes, and in a frame that does not depend on how the phone is held. */
import type { Axes } from './resample.ts';
import { NOISE_MPS2, Signal } from './signal.ts';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;
export const SIGNAL_NAMES = [
  ...AXIS_NAMES,
  'magnitude',
  'jerk',
  'vertical',
  'forward',
  'sideways',
  'horizontal',
] as const;

export type SignalName = (typeof SIGNAL_NAMES)[number];
export type Signals = Readonly<Record<SignalName, Signal>>;
type Vector = readonly [x: number, y: number, z: number];

export function emptySignals(): Signals {
  return Object.fromEntries(SIGNAL_NAMES.map((name) => [name, new Signal()])) as Signals;
}

/** Three perpendicular unit vectors, of which the first is along the mean acceleration. */
function frameOf({ x, y, z }: Signals): Vector[] {
  const length = Math.hypot(x.mean, y.mean, z.mean);
  const [a, b, c] = length > NOISE_MPS2 ? [x.mean / length, y.mean / length, z.mean / length] : [0, 1, 0];
  const level = Math.abs(a) > Math.abs(c) ? [-b, a, 0] : [0, -c, b];
  const levelLength = Math.hypot(...level);
  const [d, e, f] = level.map((part) => part / levelLength);
  return [
    [a, b, c],
    [d, e, f],
    [b * f - c * e, c * d - a * f, a * e - b * d],
  ];
}

function project({ x, y, z }: Signals, [a, b, c]: Vector, values: Float64Array): void {
  const mean = a * x.mean + b * y.mean + c * z.mean;
  const [xs, ys, zs] = [x.values, y.values, z.values];
  for (let at = 0; at < x.steps; at++) values[at] = a * xs[at] + b * ys[at] + c * zs[at] - mean;
}

/**
 * Turns two level directions so that the first moves most, which in gait is the line of travel. Each then points the
 * way in which it goes with the vertical, so that neither a turned phone nor the other pocket changes it.
 */
function alignWithTravel(vertical: Float64Array, first: Float64Array, second: Float64Array, steps: number): void {
  let excess = 0;
  let product = 0;
  for (let at = 0; at < steps; at++) {
    excess += first[at] * first[at] - second[at] * second[at];
    product += first[at] * second[at];
  }
  const angle = Math.atan2(2 * product, excess) / 2;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  let lead = 0;
  let lean = 0;
  for (let at = 0; at < steps; at++) {
    const along = cos * first[at] + sin * second[at];
    second[at] = cos * second[at] - sin * first[at];
    first[at] = along;
    lead += along * (vertical[Math.min(steps - 1, at + 1)] - vertical[Math.max(0, at - 1)]);
    lean += second[at] * vertical[at];
  }
  if (lead < 0) for (let at = 0; at < steps; at++) first[at] = -first[at];
  if (lean < 0) for (let at = 0; at < steps; at++) second[at] = -second[at];
}

function writeLengths([x, y, z]: Axes, signals: Signals): void {
  const [magnitude, jerk, horizontal] = [signals.magnitude.values, signals.jerk.values, signals.horizontal.values];
  const [forward, sideways] = [signals.forward.values, signals.sideways.values];
  for (let at = 0; at < x.length; at++) {
    const before = Math.max(0, at - 1);
    const after = Math.min(x.length - 1, at + 1);
    const changeX = x[after] - x[before];
    const changeY = y[after] - y[before];
    const changeZ = z[after] - z[before];
    magnitude[at] = Math.sqrt(x[at] * x[at] + y[at] * y[at] + z[at] * z[at]);
    jerk[at] = Math.sqrt(changeX * changeX + changeY * changeY + changeZ * changeZ) / (after - before);
    horizontal[at] = Math.sqrt(forward[at] * forward[at] + sideways[at] * sideways[at]);
  }
}

export function fillSignals(axes: Axes, signals: Signals): void {
  const steps = axes[0].length;
  for (const [axis, name] of AXIS_NAMES.entries()) {
    signals[name].values.set(axes[axis]);
    signals[name].standardise(steps);
  }
  const { vertical, forward, sideways, magnitude, jerk, horizontal } = signals;
  const [up, first, second] = frameOf(signals);
  project(signals, up, vertical.values);
  project(signals, first, forward.values);
  project(signals, second, sideways.values);
  alignWithTravel(vertical.values, forward.values, sideways.values, steps);
  writeLengths(axes, signals);
  for (const signal of [vertical, forward, sideways, magnitude, jerk, horizontal]) signal.standardise(steps);
}
