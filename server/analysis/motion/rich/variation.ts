/** Makes up what other people might have recorded: at another pace and vigour, with the phone another way up. */
import { Random } from '../../../core/random.ts';
import type { Samples } from '../samples.ts';
import { type Axes, resample } from './resample.ts';
import { WINDOW_STEPS } from './signal.ts';

export const VARIATIONS = 2;

/** The natural logarithms of the greatest factors. */
const PACE_SPREAD = 0.15;
const VIGOUR_SPREAD = 0.3;
/** The standard deviation of the turn about each axis. */
const TILT_RADIANS = 0.2;
/** Some are cut short, so that a window's length says nothing of its activity. */
const SHORT_SHARE = 0.25;
const MIN_SHORT_STEPS = 30;

/** Turns samples in the plane of two axes, in place. */
export function turn(first: Float64Array, second: Float64Array, radians: number): void {
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  for (let at = 0; at < first.length; at++) {
    const turned = cos * first[at] - sin * second[at];
    second[at] = sin * first[at] + cos * second[at];
    first[at] = turned;
  }
}

function amplify(values: Float64Array, factor: number): void {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  const mean = sum / values.length;
  for (let at = 0; at < values.length; at++) values[at] = mean + factor * (values[at] - mean);
}

/** The same samples and number always give the same variation. */
export function variationOf(window: Samples, variation: number): Axes {
  const keys = [window.x[0], window.y[0], window.z[0]].map((value) => Math.round(1000 * value));
  const random = new Random(variation, ...keys);
  const slowness = Math.exp(random.between(-PACE_SPREAD, PACE_SPREAD));
  const timeMs = window.timeMs.slice();
  for (let at = 0; at < timeMs.length; at++) timeMs[at] = (timeMs[at] - window.timeMs[0]) * slowness;
  const whole = resample({ ...window, timeMs });
  const wanted = random.chance(SHORT_SHARE) ? Math.floor(random.between(MIN_SHORT_STEPS, WINDOW_STEPS)) : WINDOW_STEPS;
  const steps = Math.min(wanted, whole[0].length);
  const start = random.below(whole[0].length - steps + 1);
  const [x, y, z] = whole.map((values) => values.subarray(start, start + steps));
  const vigour = Math.exp(random.between(-VIGOUR_SPREAD, VIGOUR_SPREAD));
  for (const values of [x, y, z]) amplify(values, vigour);
  // Half turns give the four ways in which a phone fits a pocket.
  turn(x, y, TILT_RADIANS * random.normal() + Math.PI * random.below(2));
  turn(z, x, TILT_RADIANS * random.normal() + Math.PI * random.below(2));
  turn(y, z, TILT_RADIANS * random.normal());
  return [x, y, z];
}
