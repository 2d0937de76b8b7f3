import type { Samples } from '../../../../server/analysis/motion/samples.ts';
import { Random } from '../../../../server/core/random.ts';
import { samplesFrom } from '../recipes/sample-rows.ts';

export type Movement = (timeS: number) => { x: number; y: number; z: number };

export const wave = (hertz: number, timeS: number, phase = 0) => Math.sin(2 * Math.PI * hertz * timeS + phase);

/** A synthetic, uneven gait with a stride of 1.1 s. */
export const gait: Movement = (timeS) => {
  const part = (multiple: number, phase: number) => wave(multiple / 1.1, timeS, phase);
  return {
    x: 1 + 0.8 * part(1, 0.3) + 0.6 * part(2, 0.2) + 0.4 * part(3, 1),
    y: 9.5 + part(1, 1) + 3 * part(2, 0) + 1.2 * part(4, 0.8),
    z: 2 + 2.5 * part(1, 2) + 1.5 * part(2, 1.4) + 0.7 * part(3, 0.5),
  };
};

/** `jitter` is the share by which the time between two samples may be longer or shorter. */
export function record(movement: Movement, rateHz: number, seconds: number, { startMs = 0, jitter = 0 } = {}): Samples {
  const random = new Random(1);
  const rows = [];
  for (let time = 0; time < 1000 * seconds; time += (1000 / rateHz) * (1 + random.between(-jitter, jitter))) {
    rows.push({ time: startMs + time, ...movement(time / 1000) });
  }
  return samplesFrom(rows);
}
