/** Tells a sensor's units, and whether gravity is included, from the size of its values. */
import { UserError } from '../../core/errors.ts';
import { GRAVITY_MPS2, type StreamSource } from '../../core/motion.ts';
import type { MotionUnit } from '../../core/motion-options.ts';
import { sumBy } from '../../core/sum.ts';

/** In m/s² or rad/s. */
export const UNIT_WORTH: Readonly<Record<MotionUnit, number>> = {
  'm/s2': 1,
  g: GRAVITY_MPS2,
  mg: GRAVITY_MPS2 / 1000,
  'rad/s': 1,
  'deg/s': Math.PI / 180,
};

export interface Scale {
  readonly unit: MotionUnit;
  readonly hasGravity: boolean;
}

/** Sums over vectors as they are written, which do not depend on the order of rows. */
export interface SizeEvidence {
  readonly count: number;
  /** Of x, y and z, each cut down to its vector's direction, so that no wild value outweighs the others. */
  readonly directions: readonly number[];
  /** For each of `ACCELERATION_UNITS`, the vectors whose length is of the order of gravity, and those within a tenth of it. */
  readonly nearGravity: readonly number[];
  readonly atGravity: readonly number[];
  readonly large: number;
}

const ACCELERATION_UNITS = ['m/s2', 'g', 'mg'] as const;
const GRAVITY_IN_UNITS = ACCELERATION_UNITS.map((unit) => GRAVITY_MPS2 / UNIT_WORTH[unit]);
/** A body seldom reaches this in m/s², and hardly ever in rad/s. */
const LARGE = 35;
/** Fewer samples say nothing about their units. */
const MIN_SAMPLES = 10;

/** `worth` is the factor by which the values were converted. */
export function sizeEvidenceOf([x, y, z]: readonly ArrayLike<number>[], worth: number): SizeEvidence {
  const [directions, nearGravity, atGravity] = [0, 1, 2].map(() => new Float64Array(3));
  let large = 0;
  for (let row = 0; row < x.length; row++) {
    const length = Math.sqrt(x[row] * x[row] + y[row] * y[row] + z[row] * z[row]);
    if (length === 0) continue;
    directions[0] += x[row] / length;
    directions[1] += y[row] / length;
    directions[2] += z[row] / length;
    const written = length / worth;
    if (written > LARGE) large++;
    for (let unit = 0; unit < GRAVITY_IN_UNITS.length; unit++) {
      const gravity = GRAVITY_IN_UNITS[unit];
      if (written > 0.4 * gravity && written < 3 * gravity) nearGravity[unit]++;
      if (written > 0.9 * gravity && written < 1.1 * gravity) atGravity[unit]++;
    }
  }
  return {
    count: x.length,
    directions: [...directions],
    nearGravity: [...nearGravity],
    atGravity: [...atGravity],
    large,
  };
}

/** Fills in what `known` leaves open. */
export function inferScale(
  sensor: StreamSource['sensor'],
  known: Partial<Scale>,
  blocks: readonly SizeEvidence[],
): Scale {
  const count = sumBy(blocks, (block) => block.count);
  const share = (part: (block: SizeEvidence) => number): number =>
    count < MIN_SAMPLES ? 0 : sumBy(blocks, part) / count;
  const largeShare = share((block) => block.large);
  if (sensor === 'gyroscope') return { unit: known.unit ?? (largeShare > 0.05 ? 'deg/s' : 'rad/s'), hasGravity: false };

  // Gravity pulls one way while a device keeps its place, and has one strength however the device is turned.
  const steadiness = Math.hypot(...[0, 1, 2].map((axis) => share((block) => block.directions[axis])));
  const showsGravity = (unit: MotionUnit, index: number): boolean =>
    (known.unit ?? unit) === unit &&
    share((block) => block.nearGravity[index]) > 0.6 &&
    (known.hasGravity === true || steadiness > 0.4 || share((block) => block.atGravity[index]) > 0.3);
  const unitOfGravity = known.hasGravity === false ? undefined : ACCELERATION_UNITS.find(showsGravity);
  const unit = known.unit ?? unitOfGravity;
  if (unit === undefined && largeShare > 0.5) {
    throw new UserError(
      'bad-input',
      'its values are too large for m/s², and show gravity in no known unit. Name theirs with --units.',
    );
  }
  return { unit: unit ?? 'm/s2', hasGravity: known.hasGravity ?? (unitOfGravity !== undefined || count < MIN_SAMPLES) };
}
