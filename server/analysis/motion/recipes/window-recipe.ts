/** The published recipe with 11 statistics of windows that do not overlap. */
import type { Column, Table } from '../../../core/table.ts';
import type { Learner } from '../../learn/learner.ts';
import type { Recipe, Windows } from '../recipe.ts';
import { recordingsOf, type Samples } from '../samples.ts';

export interface WindowSettings {
  readonly windowMs?: number;
  /** A longer gap starts a new recording. */
  readonly maxGapMs?: number;
}

export const WINDOW_FEATURES = [
  'mean_x',
  'mean_y',
  'mean_z',
  'variance_x',
  'variance_y',
  'variance_z',
  'mean_abs_deviation_x',
  'mean_abs_deviation_y',
  'mean_abs_deviation_z',
  'mean_resultant',
  'mean_peak_interval_ms',
] as const;

/** Its samples are those of the recording from `start` up to `end`. */
interface Window {
  readonly recording: Samples;
  readonly start: number;
  readonly end: number;
}

const PUBLISHED_LEARNER: Learner = { kind: 'forest', trees: 10, maxDepth: 9, bins: 32 };
const AXES = 3;
/** A peak is a sample above this share of the window's greatest y. */
const PEAK_SHARE = 0.9;

/** A window is whole if it ends within this time of a recording's start: up to one more sample, at the mean rate. */
export function recordedMs(spanMs: number, samples: number): number {
  return (spanMs * samples) / (samples - 1);
}

/** As published, a recording's last, partial window is dropped. So is a window of one sample, which has no variance. */
function cutWindows(samples: Samples, { windowMs = 5000, maxGapMs = 100 }: WindowSettings): Window[] {
  const windows: Window[] = [];
  for (const recording of recordingsOf(samples, maxGapMs)) {
    const { timeMs } = recording;
    const count = timeMs.length;
    const firstMs = timeMs[0];
    const lengthMs = recordedMs(timeMs[count - 1] - firstMs, count);
    for (let start = 0, end = 1; start < count; start = end++) {
      const limitMs = (Math.floor((timeMs[start] - firstMs) / windowMs) + 1) * windowMs;
      while (end < count && timeMs[end] - firstMs < limitMs) end++;
      if (end - start > 1 && limitMs <= lengthMs) windows.push({ recording, start, end });
    }
  }
  return windows;
}

function writeAxis(values: Float64Array, { start, end }: Window, features: Float64Array, first: number): void {
  let sum = 0;
  for (let at = start; at < end; at++) sum += values[at];
  const mean = sum / (end - start);
  let squares = 0;
  let distances = 0;
  for (let at = start; at < end; at++) {
    const deviation = values[at] - mean;
    squares += deviation * deviation;
    distances += Math.abs(deviation);
  }
  features[first] = mean;
  features[first + AXES] = squares / (end - start - 1);
  features[first + 2 * AXES] = distances / (end - start);
}

function meanResultant({ recording: { x, y, z }, start, end }: Window): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += Math.sqrt(x[at] * x[at] + y[at] * y[at] + z[at] * z[at]);
  return sum / (end - start);
}

function meanPeakIntervalMs({ recording: { timeMs, y }, start, end }: Window): number {
  let highest = y[start];
  for (let at = start + 1; at < end; at++) if (y[at] > highest) highest = y[at];
  const floor = PEAK_SHARE * highest;
  let peaks = 0;
  for (let at = start; at < end; at++) peaks += +(y[at] > floor);
  if (peaks < 2) return 0;
  let first = start;
  let last = end - 1;
  while (y[first] <= floor) first++;
  while (y[last] <= floor) last--;
  return (timeMs[last] - timeMs[first]) / (peaks - 1);
}

/** Row after row. */
function featuresOf(windows: readonly Window[]): Float64Array {
  const features = new Float64Array(windows.length * WINDOW_FEATURES.length);
  for (let row = 0; row < windows.length; row++) {
    const window = windows[row];
    const first = row * WINDOW_FEATURES.length;
    writeAxis(window.recording.x, window, features, first);
    writeAxis(window.recording.y, window, features, first + 1);
    writeAxis(window.recording.z, window, features, first + 2);
    features[first + 3 * AXES] = meanResultant(window);
    features[first + 3 * AXES + 1] = meanPeakIntervalMs(window);
  }
  return features;
}

function timesOf(windows: readonly Window[]): Pick<Windows, 'startMs' | 'endMs'> {
  return {
    startMs: new Float64Array(windows.map(({ recording, start }) => recording.timeMs[start])),
    endMs: new Float64Array(windows.map(({ recording, end }) => recording.timeMs[end - 1])),
  };
}

/** A row for each window: the times of its first and last sample, the number of its samples, and its features. */
export function windowFeatures(samples: Samples, settings: WindowSettings = {}): Table {
  const windows = cutWindows(samples, settings);
  const { startMs, endMs } = timesOf(windows);
  const features = featuresOf(windows);
  const columns = new Map<string, Column>([
    ['start', { values: startMs }],
    ['end', { values: endMs }],
    ['samples', { values: new Float64Array(windows.map(({ start, end }) => end - start)) }],
  ]);
  for (const [feature, name] of WINDOW_FEATURES.entries()) {
    columns.set(name, { values: startMs.map((_, row) => features[row * WINDOW_FEATURES.length + feature]) });
  }
  return { rows: windows.length, columns };
}

export function windowRecipe(settings: WindowSettings & { readonly learner?: Learner } = {}): Recipe {
  return {
    features: WINDOW_FEATURES,
    learner: settings.learner ?? PUBLISHED_LEARNER,
    windowsOf(samples: Samples): Windows {
      const windows = cutWindows(samples, settings);
      const rows = { values: new Float32Array(featuresOf(windows)), features: WINDOW_FEATURES.length };
      return { rows, ...timesOf(windows) };
    },
  };
}
