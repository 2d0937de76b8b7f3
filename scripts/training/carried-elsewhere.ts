/** From a phone in a trouser pocket, makes up what one in a hand, a bag or a jacket might have recorded. */
import { turn } from '../../server/analysis/motion/rich/variation.ts';
import { MAX_GAP_MS } from '../../server/analysis/motion/rich/windows.ts';
import { recordingsOf, type Samples, sliceSamples } from '../../server/analysis/motion/samples.ts';
import type { Random, Range } from '../../server/core/random.ts';
import { sumOf } from '../../server/core/sum.ts';

/** One window at 50 Hz. */
const PIECE_SAMPLES = 320;
/** How much of its way to each new sample a softened signal goes, at 50 Hz. */
const FOLLOWING: Range = [0.2, 0.6];
/** Above the legs, a body bounces nearly as much as a thigh does, but swings much less. */
const VERTICAL_SHARE: Range = [0.6, 1.1];
const HORIZONTAL_SHARE: Range = [0.15, 0.7];

/** Forwards and then backwards, so that peaks do not lean. */
function soften(values: Float64Array, following: number): void {
  for (let at = 1; at < values.length; at++) values[at] += (1 - following) * (values[at - 1] - values[at]);
  for (let at = values.length - 2; at >= 0; at--) values[at] += (1 - following) * (values[at + 1] - values[at]);
}

function damp(axes: readonly Float64Array[], verticalShare: number, horizontalShare: number): void {
  const means = axes.map((values) => sumOf(values) / values.length);
  const up = means.map((mean) => mean / Math.hypot(...means));
  for (let at = 0; at < axes[0].length; at++) {
    const vertical = sumOf(axes.map((values, axis) => (values[at] - means[axis]) * up[axis]));
    for (const [axis, values] of axes.entries()) {
      const horizontal = values[at] - means[axis] - vertical * up[axis];
      values[at] = means[axis] + verticalShare * vertical * up[axis] + horizontalShare * horizontal;
    }
  }
}

function movedPiece(piece: Samples, random: Random): Samples {
  const [x, y, z] = [piece.x.slice(), piece.y.slice(), piece.z.slice()];
  const following = random.within(FOLLOWING);
  for (const values of [x, y, z]) soften(values, following);
  damp([x, y, z], random.within(VERTICAL_SHARE), random.within(HORIZONTAL_SHARE));
  // Every orientation is as likely as any other.
  turn(x, y, random.between(0, 2 * Math.PI));
  turn(y, z, Math.acos(random.between(-1, 1)));
  turn(x, y, random.between(0, 2 * Math.PI));
  return { timeMs: piece.timeMs, x, y, z };
}

/** Pieces of the samples, each carried in another way. */
export function* carriedElsewhere(samples: Samples, random: Random): Generator<Samples> {
  for (const recording of recordingsOf(samples, MAX_GAP_MS)) {
    for (let end = PIECE_SAMPLES; end <= recording.timeMs.length; end += PIECE_SAMPLES) {
      yield movedPiece(sliceSamples(recording, end - PIECE_SAMPLES, end), random);
    }
  }
}
