import type { Axes } from './resample.ts';

export const WINDOW_STEPS = 128;
export const FEATURES = ['x', 'y', 'z', 'magnitude'].flatMap((signal) =>
  ['mean', 'deviation', 'change', 'minimum', 'maximum'].map((name) => `${signal}_${name}`),
);

export function writeFeatures([x, y, z]: Axes, row: Float32Array): void {
  for (const [index, values] of [x, y, z, x.map((_, at) => Math.hypot(x[at], y[at], z[at]))].entries()) {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
    const change = values.reduce((sum, value, at) => sum + Math.abs(value - values[Math.max(0, at - 1)]), 0);
    row.set([mean, Math.sqrt(variance), change / values.length, Math.min(...values), Math.max(...values)], 5 * index);
  }
}
