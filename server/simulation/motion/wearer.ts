import { GRAVITY_MPS2 } from '../../core/motion.ts';
import { Random, STREAM } from '../../core/random.ts';
import type { Gait } from './activities.ts';

/** One person with a phone in a front trouser pocket. */
export interface Wearer {
  /** Factors on a gait's strides a second, and on its forces. */
  readonly cadence: number;
  readonly strength: number;
  readonly postureRad: number;
  readonly hipToPhoneM: number;
  /** How the phone is turned about the thigh, and within its own plane: near π it is upside down. */
  readonly yawRad: number;
  readonly rollRad: number;
}

export function createWearer(seed: number, index: number): Wearer {
  const random = new Random(STREAM.wearer, seed, index);
  return {
    cadence: random.between(0.9, 1.1),
    strength: random.between(0.8, 1.2),
    postureRad: random.between(-0.08, 0.08),
    hipToPhoneM: random.between(0.14, 0.22),
    yawRad: random.between(-0.7, 0.7) + (random.chance(0.3) ? Math.PI : 0),
    rollRad: random.between(-0.25, 0.25) + (random.chance(0.75) ? Math.PI : 0),
  };
}

export const STRIDE_PARTS = 256;
const TURN = 2 * Math.PI;
/** The thigh swings forward faster than back, which a second harmonic gives. */
const SWING_SKEW = 0.18;
/** After a footfall the phone rings in its pocket. The other leg's footfall arrives weaker. */
const RING_HZ = 8;
const RING_DECAY_S = 0.07;
const OTHER_LEG_SHARE = 0.45;

function joltAt(stride: number, stridesPerS: number): number {
  if (stridesPerS === 0) return 0;
  const sinceS = (stride % 0.5) / stridesPerS;
  return (stride < 0.5 ? 1 : OTHER_LEG_SHARE) * Math.exp(-sinceS / RING_DECAY_S) * Math.sin(TURN * RING_HZ * sinceS);
}

/** What the phone feels, with the thigh taken as a pendulum that hangs from a bouncing hip. */
function accelerationAt(stride: number, gait: Gait, wearer: Wearer): [x: number, y: number, z: number] {
  const { strength, hipToPhoneM, yawRad, rollRad } = wearer;
  const stridesPerS = gait.stridesPerS * wearer.cadence;
  const phase = TURN * stride;
  const radPerS = TURN * stridesPerS;
  const angle = gait.flexRad + wearer.postureRad + gait.swingRad * (Math.cos(phase) - SWING_SKEW * Math.sin(2 * phase));
  const turning = -gait.swingRad * radPerS * (Math.sin(phase) + 2 * SWING_SKEW * Math.cos(2 * phase));
  const whipping = -gait.swingRad * radPerS ** 2 * (Math.cos(phase) - 4 * SWING_SKEW * Math.sin(2 * phase));
  const jolt = strength * gait.impactMps2 * joltAt(stride, stridesPerS);
  const up = GRAVITY_MPS2 + strength * gait.bounceMps2 * Math.cos(2 * phase - 1) + jolt;
  const ahead = -strength * gait.surgeMps2 * Math.sin(2 * phase) - 0.7 * jolt;

  const along = up * Math.cos(angle) - ahead * Math.sin(angle) + hipToPhoneM * turning ** 2;
  const front = up * Math.sin(angle) + ahead * Math.cos(angle) + hipToPhoneM * whipping;
  const side = strength * gait.swayMps2 * (Math.sin(phase) + Math.sin(3 * phase)) + 0.5 * jolt;
  const across = side * Math.cos(yawRad) - front * Math.sin(yawRad);
  return [
    across * Math.cos(rollRad) + along * Math.sin(rollRad),
    along * Math.cos(rollRad) - across * Math.sin(rollRad),
    side * Math.sin(yawRad) + front * Math.cos(yawRad),
  ];
}

/** x, y and z at each of `STRIDE_PARTS` moments of one stride. Looking them up keeps trigonometry out of the loop. */
export function strideTable(gait: Gait, wearer: Wearer): Float64Array {
  const table = new Float64Array(3 * STRIDE_PARTS);
  for (let part = 0; part < STRIDE_PARTS; part++)
    table.set(accelerationAt(part / STRIDE_PARTS, gait, wearer), 3 * part);
  return table;
}
