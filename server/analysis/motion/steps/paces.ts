/** The paces that the counter tells apart: one for each length of a stride, which is two steps, in whole ticks. */
import { gainAt, TICK_MS } from './gait-signal.ts';

/** From a sprint, 3.8 steps/s, to a very slow walk, 0.9 steps/s. */
const SHORTEST_STRIDE = 13;
const LONGEST_STRIDE = 56;

/** A step lifts the body by centimetres. A tremor or a tapping foot moves a device by less than this. */
const MIN_LIFT_M = 0.002;
const MIN_BOUNCE_MPS2 = 0.3;

export interface Pace {
  readonly strideTicks: number;
  /** The binary logarithm of its steps a second. */
  readonly octave: number;
  /** The least amplitude of a step, in m/s². */
  readonly minBounce: number;
  /** A wave at the pace of the steps under a Hann window of two strides, which is deaf to a stride's odd harmonics. */
  readonly cosine: Float32Array;
  readonly sine: Float32Array;
}

function paceOf(strideTicks: number): Pace {
  const stepsPerS = 2000 / (strideTicks * TICK_MS);
  const octave = Math.log2(stepsPerS);
  const windowed = (wave: (angle: number) => number): Float32Array =>
    Float32Array.from({ length: 2 * strideTicks + 1 }, (_, tick) => {
      const angle = Math.PI * (tick / strideTicks - 1);
      return (wave(4 * angle) * (1 + Math.cos(angle))) / (strideTicks * gainAt(stepsPerS));
    });
  return {
    strideTicks,
    octave,
    minBounce: Math.max(MIN_BOUNCE_MPS2, MIN_LIFT_M * (2 * Math.PI * stepsPerS) ** 2),
    cosine: windowed(Math.cos),
    sine: windowed(Math.sin),
  };
}

/** The fastest first. */
export const PACES: readonly Pace[] = Array.from({ length: LONGEST_STRIDE - SHORTEST_STRIDE + 1 }, (_, index) =>
  paceOf(SHORTEST_STRIDE + index),
);

/** How much of a pace's `cosine` or `sine` there is around a tick, in the unit of `values`. */
export function responseAt(values: Float32Array, tick: number, wave: Float32Array): number {
  const offset = tick - (wave.length >> 1);
  const end = Math.min(wave.length, values.length - offset);
  let sum = 0;
  for (let i = Math.max(-offset, 0); i < end; i++) sum += wave[i] * values[offset + i];
  return sum;
}
