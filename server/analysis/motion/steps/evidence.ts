/**
 * How much each moment looks like walking at each pace. Wherever a device is carried, its whole movement repeats
 * after a stride, and the body bounces twice in that time. A pace needs both, which is what keeps the swing of an arm
 * or a thigh from halving the count, and the jolt of a heel from doubling it.
 */
import type { GaitSignal } from './gait-signal.ts';
import { PACES, responseAt } from './paces.ts';

/** About half a second. */
export const FRAME_TICKS = 12;
/** The frames to either side over which a stride is compared with the next. */
const LIKENESS_REACH = 2;

interface Expectation {
  /**
   * Strides that are more alike than this speak for walking. A vehicle can sway gently and almost in rhythm, but only
   * feet shake a body hard, and on stairs they do so unevenly.
   */
  readonly likeness: number;
  /** This decides between a rhythm and its double where both are strong. */
  readonly stepsPerS: number;
  /** Limbs swing more as the pace rises, so that left and right steps differ. A pace with no such sign loses this share. */
  readonly asymmetry: number;
}

/** What to expect of a bounce, by its root mean square in m/s². */
const GENTLE = { bounce: 0.5, likeness: 0.5, stepsPerS: 1.6, asymmetry: 0 };
const BRISK = { bounce: 2, likeness: 0.15, stepsPerS: 1.8, asymmetry: 0.2 };
const RUNNING = { bounce: 5, likeness: 0.15, stepsPerS: 2.7, asymmetry: 0.5 };
const PACE_SPREAD_OCTAVES = 0.6;

/** What a pace loses if another explains the frame far better. */
const RIVALRY = 0.4;
const NO_WALKING = -0.5;

/** For each frame, the correlation of some channels with themselves `lag` ticks on. A change of strength lowers it. */
function likenesses(channels: readonly Float32Array[], lag: number, frames: number): Float32Array {
  const products = new Float64Array(frames);
  const energies = new Float64Array(frames);
  for (const values of channels) {
    for (let frame = 0; frame < frames; frame++) {
      const start = frame * FRAME_TICKS - (lag >> 1);
      const end = Math.min(start + FRAME_TICKS, values.length - lag);
      let product = 0;
      let energy = 0;
      for (let i = Math.max(start, 0); i < end; i++) {
        product += values[i] * values[i + lag];
        energy += values[i] * values[i] + values[i + lag] * values[i + lag];
      }
      products[frame] += product;
      energies[frame] += energy;
    }
  }
  const correlations = new Float32Array(frames);
  for (let frame = 0; frame < frames; frame++) {
    let product = 0;
    let energy = 0;
    for (let near = Math.max(frame - LIKENESS_REACH, 0); near <= frame + LIKENESS_REACH && near < frames; near++) {
      product += products[near];
      energy += energies[near];
    }
    correlations[frame] = energy > 0 ? (2 * product) / energy : 0;
  }
  return correlations;
}

function strengthAt(bounce: Float32Array, tick: number): number {
  const start = Math.max(tick - LIKENESS_REACH * FRAME_TICKS, 0);
  const end = Math.min(tick + LIKENESS_REACH * FRAME_TICKS, bounce.length);
  let energy = 0;
  for (let i = start; i < end; i++) energy += bounce[i] * bounce[i];
  return Math.sqrt(energy / (end - start));
}

function expected(quantity: keyof Expectation, strength: number): number {
  const [low, high] = strength < BRISK.bounce ? [GENTLE, BRISK] : [BRISK, RUNNING];
  const share = Math.min(Math.max((strength - low.bounce) / (high.bounce - low.bounce), 0), 1);
  return low[quantity] + share * (high[quantity] - low[quantity]);
}

/** 1 where a pace's steps are as alike as its strides, and so may be whole strides themselves. */
function symmetry(ofAxes: readonly Float32Array[], pace: number, frame: number): number {
  const atStep = Math.round(PACES[pace].strideTicks / 2) - PACES[0].strideTicks;
  if (atStep < 0 || !(ofAxes[atStep][frame] > 0)) return 0;
  return Math.min((ofAxes[atStep][frame] / ofAxes[pace][frame]) ** 2, 1);
}

/** A row of `PACES` for each frame: above 0 speaks for walking at that pace, and below 0 against it. */
export function evidenceOf({ axes, bounce }: GaitSignal): Float32Array {
  const frames = Math.ceil(bounce.length / FRAME_TICKS);
  const evidence = new Float32Array(frames * PACES.length).fill(NO_WALKING);
  const ofAxes = PACES.map(({ strideTicks }) => likenesses(axes, strideTicks, frames));
  const ofBounce = PACES.map(({ strideTicks }) => likenesses([bounce], strideTicks, frames));
  const saliences = new Float64Array(PACES.length);
  for (let frame = 0; frame < frames; frame++) {
    const row = frame * PACES.length;
    const tick = (frame + 0.5) * FRAME_TICKS;
    const strength = strengthAt(bounce, tick);
    const neutralLikeness = expected('likeness', strength);
    const usualOctave = Math.log2(expected('stepsPerS', strength));
    const asymmetry = expected('asymmetry', strength);
    let greatest = 0;
    saliences.fill(0);
    for (let pace = 0; pace < PACES.length; pace++) {
      const { cosine, sine, minBounce, octave } = PACES[pace];
      const likeness = (ofAxes[pace][frame] + ofBounce[pace][frame]) / 2;
      if (!(likeness > 0)) continue;
      const amplitude = Math.sqrt(responseAt(bounce, tick, cosine) ** 2 + responseAt(bounce, tick, sine) ** 2);
      if (amplitude < minBounce) continue;
      evidence[row + pace] = likeness - neutralLikeness;
      const plausibility = Math.exp(-0.5 * ((octave - usualOctave) / PACE_SPREAD_OCTAVES) ** 2);
      saliences[pace] = likeness * amplitude * plausibility * (1 - asymmetry * symmetry(ofAxes, pace, frame));
      greatest = Math.max(greatest, saliences[pace]);
    }
    for (let pace = 0; pace < PACES.length; pace++) {
      if (saliences[pace] > 0) evidence[row + pace] -= RIVALRY * (1 - saliences[pace] / greatest);
    }
  }
  return evidence;
}
