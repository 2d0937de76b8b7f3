/** The features of how signals repeat, and of how they follow one another. */
import { STEP_MS } from './resample.ts';
import { correlation, meanProduct, WINDOW_STEPS } from './signal.ts';
import { SIGNAL_NAMES, type SignalName, type Signals } from './signals.ts';

/** From a sprint's 0.55 s to a slow climb's 1.75 s. */
const STRIDE_STEPS = { min: 11, max: 35 } as const;
const PAIRS: readonly (readonly [SignalName, SignalName])[] = [
  ['x', 'y'],
  ['x', 'z'],
  ['y', 'z'],
  ['vertical', 'forward'],
  ['vertical', 'sideways'],
  ['vertical', 'horizontal'],
  ['magnitude', 'jerk'],
];
const PAIR_LAGS = [-2, -1, 0, 1, 2];
const IMPACT_SIGNALS: readonly SignalName[] = ['magnitude', 'jerk', 'vertical', 'forward', 'horizontal'];
const IMPACT_LAGS = [-6, -4, -2, -1, 1, 2, 4, 6];

function nameOfLag(lag: number): string {
  return lag === 0 ? 'at_once' : `${Math.abs(lag) * STEP_MS}ms_${lag < 0 ? 'before' : 'after'}`;
}

export const GAIT_FEATURES: readonly string[] = [
  ...['stride_ms', 'stride_likeness', 'step_likeness'],
  ...SIGNAL_NAMES.flatMap((name) => [`${name}_stride_likeness`, `${name}_step_likeness`]),
  ...PAIRS.flatMap(([first, second]) => [
    `${first}_over_${second}`,
    ...PAIR_LAGS.map((lag) => `${first}_with_${second}_${nameOfLag(lag)}`),
  ]),
  ...IMPACT_SIGNALS.flatMap((name) => IMPACT_LAGS.map((lag) => `${name}_${nameOfLag(lag)}_impact`)),
];

const impacts = new Float64Array(WINDOW_STEPS);

/** The autocorrelation of the acceleration as a vector. */
function likenessAfter({ x, y, z }: Signals, lag: number): number {
  const weightX = x.deviation * x.deviation;
  const weightY = y.deviation * y.deviation;
  const weightZ = z.deviation * z.deviation;
  const sum = weightX * correlation(x, x, lag) + weightY * correlation(y, y, lag) + weightZ * correlation(z, z, lag);
  return sum / (weightX + weightY + weightZ);
}

/** The lag after which the movement is most like itself. Longer lags count for less, or two strides would do as well. */
function strideStepsOf(signals: Signals): number {
  const { steps } = signals.x;
  let stride: number = STRIDE_STEPS.min;
  let best = Number.NEGATIVE_INFINITY;
  for (let lag = stride; lag <= Math.min(STRIDE_STEPS.max, 0.75 * steps); lag++) {
    const score = likenessAfter(signals, lag) * (1 - lag / WINDOW_STEPS);
    if (score <= best) continue;
    stride = lag;
    best = score;
  }
  return stride;
}

function writeRepeats(signals: Signals, row: Float32Array, start: number): number {
  const stride = strideStepsOf(signals);
  const [shorter, longer] = [Math.floor(stride / 2), Math.ceil(stride / 2)];
  let cell = start;
  row[cell++] = stride * STEP_MS;
  row[cell++] = likenessAfter(signals, stride);
  row[cell++] = (likenessAfter(signals, shorter) + likenessAfter(signals, longer)) / 2;
  for (const name of SIGNAL_NAMES) {
    const signal = signals[name];
    row[cell++] = correlation(signal, signal, stride);
    row[cell++] = (correlation(signal, signal, shorter) + correlation(signal, signal, longer)) / 2;
  }
  return cell;
}

function writePairs(signals: Signals, row: Float32Array, start: number): number {
  let cell = start;
  for (const [first, second] of PAIRS) {
    row[cell++] = Math.log(signals[first].deviation / signals[second].deviation);
    for (const lag of PAIR_LAGS) row[cell++] = correlation(signals[first], signals[second], lag);
  }
  return cell;
}

/** The mean course of signals around the peaks of the magnitude, where a foot lands. No peak has to be picked. */
function writeImpacts(signals: Signals, row: Float32Array, start: number): number {
  const { scores, steps } = signals.magnitude;
  let total = 1;
  for (let at = 0; at < steps; at++) {
    const height = (scores[at] + Math.abs(scores[at])) / 2;
    impacts[at] = height * height * height;
    total += impacts[at];
  }
  let cell = start;
  for (const name of IMPACT_SIGNALS) {
    for (const lag of IMPACT_LAGS)
      row[cell++] = (meanProduct(impacts, signals[name].scores, steps, lag) * steps) / total;
  }
  return cell;
}

/** Writes `GAIT_FEATURES` from `start` on, and gives the cell that follows them. */
export function writeGait(signals: Signals, row: Float32Array, start: number): number {
  return writeImpacts(signals, row, writePairs(signals, row, writeRepeats(signals, row, start)));
}
