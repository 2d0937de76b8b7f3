import type { Rows } from '../learn/bins.ts';
import type { Learner } from '../learn/learner.ts';
import type { Samples } from './samples.ts';

/** Stretches of time with a row of features each, in time order. None reaches over a gap. They may overlap. */
export interface Windows {
  readonly rows: Rows;
  /** The times of each one's first and last sample. */
  readonly startMs: Float64Array;
  readonly endMs: Float64Array;
}

/** A way from samples to activities. */
export interface Recipe {
  readonly features: readonly string[];
  readonly learner: Learner;
  /** Knows no label. Samples that fill no window give none. */
  windowsOf(samples: Samples): Windows;
  /** The rows to learn from samples that all have one label, if they are not just those of `windowsOf`. */
  examplesOf?(samples: Samples): Rows;
  /** Lets neighbouring windows correct each other. It changes `probabilities`, which has `classes` for each window. */
  refine?(probabilities: Float64Array, classes: number, windows: Windows): void;
}
