/** Synthetic movements with a known number of steps, and ways to distort a recording. */
import type { Samples } from '../../../../server/analysis/motion/samples.ts';
import { GRAVITY_MPS2 } from '../../../../server/core/motion.ts';
import { Random } from '../../../../server/core/random.ts';

/** Forward, sideways and up, in m/s² without gravity, at each time in seconds from 0. Times only rise. */
export type Movement = (timeS: number) => number[];

const TURN = 2 * Math.PI;
const normal = (random: Random) => (random.next() + random.next() + random.next() - 1.5) * 2;

/** For each axis, the amplitudes of a stride's first harmonics, as shares of the bounce. The second is the step. */
export const CARRIES = {
  hand: [[0, 0.5], [0.3], [0.1, 1, 0, 0.2]],
  swinging: [[1.5, 0.4], [0.4], [1.1, 1, 0.2]],
  pocket: [
    [0.9, 0.6, 0.7, 0.4],
    [0.5, 0.2, 0.4],
    [0.6, 1, 0.9, 0.9, 0.4],
  ],
};

export interface Walk {
  steps: number;
  stepsPerS?: number;
  bounce?: number;
  carry?: keyof typeof CARRIES;
  startS?: number;
}

/** No two steps are quite alike. */
export function walk({ steps, stepsPerS = 1.8, bounce = 2, carry = 'hand', startS = 3 }: Walk, seed = 1): Movement {
  const random = new Random(seed);
  const phases = CARRIES[carry].map((harmonics) => harmonics.map((_, k) => (k === 1 ? 0 : TURN * random.next())));
  let [step, fromS, durationS, force] = [-1, startS, 0, 1];
  return (timeS) => {
    while (timeS >= fromS + durationS) {
      [step, fromS] = [step + 1, fromS + durationS];
      [durationS, force] = [(1 + 0.04 * normal(random)) / stepsPerS, 1 + 0.12 * normal(random)];
    }
    if (step < 0 || step >= steps) return [0, 0, 0];
    const strides = (step + (timeS - fromS) / durationS) / 2;
    return CARRIES[carry].map((harmonics, axis) =>
      harmonics.reduce(
        (sum, share, k) => sum + force * bounce * share * Math.sin((k + 1) * TURN * strides + phases[axis][k]),
        0,
      ),
    );
  };
}

/** Noise through a damped spring, with a standard deviation of `size`. */
function spring(random: Random, hz: number, damping: number, size: number): (timeS: number) => number {
  const [stepS, rate] = [0.002, TURN * hz];
  let [atS, value, slope] = [0, 0, 0];
  return (timeS) => {
    for (; atS < timeS; atS += stepS) {
      slope -= (2 * damping * rate * slope + rate ** 2 * value) * stepS;
      slope += size * Math.sqrt(4 * damping * rate ** 3 * stepS) * normal(random);
      value += slope * stepS;
    }
    return value;
  };
}

/** A body that bounces on its suspension, with the shake of wheels and an engine, and slow braking and cornering. */
export function ride(suspensionHz: number, size: number, seed = 1): Movement {
  const random = new Random(seed);
  const parts = [0.4, 0.5, 1].map((share, axis) => [
    spring(random, suspensionHz * [1.2, 0.7, 1][axis], 0.2, share * size),
    spring(random, 11, 0.3, size / 2),
    spring(random, 0.08, 0.7, axis === 2 ? 0.05 : 0.6),
    (timeS: number) => 0.3 * Math.sin(TURN * 27 * timeS),
  ]);
  return (timeS) => parts.map((waves) => waves.reduce((sum, wave) => sum + wave(timeS), 0));
}

/** A gesture of about a second, every few seconds. */
export function fidget(size: number, seed = 1): Movement {
  const random = new Random(seed);
  const waves = [0, 1, 2].map(() => spring(random, 1.5, 0.4, size));
  let [fromS, durationS] = [0, 0];
  return (timeS) => {
    if (timeS > fromS + durationS) [fromS, durationS] = [timeS + 4 * random.next(), 0.5 + 1.5 * random.next()];
    return waves.map((wave) => wave(timeS) * Math.max(Math.sin((Math.PI * Math.max(timeS - fromS, 0)) / durationS), 0));
  };
}

export function together(...movements: Movement[]): Movement {
  return (timeS) =>
    movements.map((move) => move(timeS)).reduce((sum, part) => sum.map((value, axis) => value + part[axis]));
}

export interface Device {
  rateHz?: number;
  hasGravity?: boolean;
  /** As a share of the time between samples. */
  jitter?: number;
  startMs?: number;
}

export function record(move: Movement, durationS: number, device: Device = {}): Samples {
  const { rateHz = 50, hasGravity = true, jitter = 0, startMs = 0 } = device;
  const random = new Random(7);
  const [timeMs, x, y, z] = [0, 1, 2, 3].map(() => new Float64Array(Math.round(durationS * rateHz)));
  for (let i = 0; i < timeMs.length; i++) {
    const timeS = (i + jitter * random.next()) / rateHz;
    timeMs[i] = startMs + Math.round(1000 * timeS);
    [x[i], y[i], z[i]] = move(timeS).map((value) => value + 0.03 * normal(random));
    if (hasGravity) z[i] += GRAVITY_MPS2;
  }
  return { timeMs, x, y, z };
}

/** Turned about z, and then about x. */
export function rotated({ timeMs, x, y, z }: Samples, yaw: number, roll: number): Samples {
  const mix = (a: Float64Array, b: Float64Array, angle: number) =>
    a.map((_, i) => a[i] * Math.cos(angle) + b[i] * Math.sin(angle));
  const across = mix(y, x, -yaw);
  return { timeMs, x: mix(x, y, yaw), y: mix(across, z, roll), z: mix(z, across, -roll) };
}

function mapAxes({ timeMs, x, y, z }: Samples, map: (values: Float64Array) => Float64Array): Samples {
  return { timeMs, x: map(x), y: map(y), z: map(z) };
}

/** Takes out gravity as a phone with no gyroscope does: by a running mean. */
export function withoutGravity(samples: Samples): Samples {
  const { timeMs } = samples;
  return mapAxes(samples, (values) => {
    let mean = values[1];
    return values.map((value, i) => {
      mean += (value - mean) * (i > 0 ? 1 - Math.exp((timeMs[i - 1] - timeMs[i]) / 500) : 0);
      return value - mean;
    });
  });
}

/** The same movement, made gentler or stronger. */
export function scaled(samples: Samples, factor: number): Samples {
  const moving = withoutGravity(samples);
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) =>
    samples[axis].map((value, i) => value + (factor - 1) * moving[axis][i]),
  );
  return { timeMs: samples.timeMs, x, y, z };
}

export function stretched(samples: Samples, factor: number): Samples {
  return { ...samples, timeMs: samples.timeMs.map((ms) => (ms - samples.timeMs[0]) * factor) };
}

export function noisy(samples: Samples, size: number): Samples {
  const random = new Random(3);
  return mapAxes(samples, (values) => values.map((value) => value + size * normal(random)));
}

/** Keeps about one sample in `every`, unevenly and with no filter. */
export function thinned(samples: Samples, every: number): Samples {
  const random = new Random(5);
  const rows = Float64Array.from({ length: samples.timeMs.length / every }, (_, i) =>
    Math.floor((i + 0.5 * random.next()) * every),
  );
  const pick = (values: Float64Array) => rows.map((row) => values[row]);
  return { ...mapAxes(samples, pick), timeMs: pick(samples.timeMs) };
}
