/** The most steps of `STEP_MS` in a window: 6.4 s. */
export const WINDOW_STEPS = 128;

/** About a phone's own noise. Fainter movement is given next to no shape, so that a sensor's make matters little. */
export const NOISE_MPS2 = 0.02;

/** One quantity over one window. Its arrays are used again for the next. */
export class Signal {
  readonly values: Float64Array = new Float64Array(WINDOW_STEPS);
  /** The values less their mean, in deviations. */
  readonly scores: Float64Array = new Float64Array(WINDOW_STEPS);
  steps: number = 0;
  mean: number = 0;
  /** Never under `NOISE_MPS2`. */
  deviation: number = NOISE_MPS2;

  /** Call it once the first `steps` values are set. */
  standardise(steps: number): void {
    const { values, scores } = this;
    let sum = 0;
    for (let at = 0; at < steps; at++) sum += values[at];
    const mean = sum / steps;
    let squares = 0;
    for (let at = 0; at < steps; at++) squares += (values[at] - mean) * (values[at] - mean);
    this.steps = steps;
    this.mean = mean;
    this.deviation = Math.sqrt(squares / steps + NOISE_MPS2 * NOISE_MPS2);
    const scale = 1 / this.deviation;
    for (let at = 0; at < steps; at++) scores[at] = (values[at] - mean) * scale;
  }
}

/** The mean product of `first` with `second` as it is `lag` steps later. */
export function meanProduct(first: Float64Array, second: Float64Array, steps: number, lag: number): number {
  if (lag < 0) return meanProduct(second, first, steps, -lag);
  const count = steps - lag;
  // Two sums, so that an addition need not wait for the one before.
  let even = 0;
  let odd = 0;
  let at = 0;
  for (; at + 1 < count; at += 2) {
    even += first[at] * second[at + lag];
    odd += first[at + 1] * second[at + 1 + lag];
  }
  if (at < count) even += first[at] * second[at + lag];
  return (even + odd) / count;
}

export function correlation(first: Signal, second: Signal, lag: number): number {
  return meanProduct(first.scores, second.scores, first.steps, lag);
}
