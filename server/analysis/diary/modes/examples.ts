import { MODES } from '../diary.ts';
import type { Segments } from '../segment-track.ts';
import { FEATURES, FeatureWriter } from './features.ts';
import { sliceTrips } from './slices.ts';
import { timelineOf } from './totals.ts';

/** Labelled slices of one section of a track. */
export interface Examples {
  /** `FEATURES` for each example. */
  readonly values: Float32Array;
  /** Indexes of `MODES`. */
  readonly modes: Uint8Array;
  /** The labelled points that each stands for. */
  readonly points: Float32Array;
}

/** Neighbouring slices are much alike, so more of one track would add little but memory. */
const MAX_EXAMPLES = 5000;

/** Up to `limit` indexes, evenly spread over those below `count`. */
export function evenlySpread(count: number, limit: number): number[] {
  const length = Math.min(count, limit);
  return Array.from({ length }, (_, at) => Math.floor(((at + 0.5) * count) / length));
}

/** `labelOfPoint` holds indexes of `MODES`, or -1. Labels play no part in cutting or describing the slices. */
export function examplesOf({ fixes, pointOfFix, trips }: Segments, labelOfPoint: Int8Array): Examples {
  const slices = sliceTrips(fixes, trips);
  const labelled: { slice: number; mode: number; points: number }[] = [];
  const votes = new Uint32Array(MODES.length);
  for (let slice = 0; slice < slices.count; slice++) {
    let mode = -1;
    for (let fix = slices.firstFixes[slice] + 1; fix <= slices.lastFixes[slice]; fix++) {
      const label = labelOfPoint[pointOfFix[fix]];
      if (label >= 0 && ++votes[label] > (mode < 0 ? 0 : votes[mode])) mode = label;
    }
    if (mode < 0) continue;
    labelled.push({ slice, mode, points: votes[mode] });
    votes.fill(0);
  }

  const kept = evenlySpread(labelled.length, MAX_EXAMPLES).map((index) => labelled[index]);
  const values = new Float32Array(kept.length * FEATURES);
  if (kept.length > 0) {
    const writer = new FeatureWriter(timelineOf(fixes, slices), fixes);
    for (const [row, { slice }] of kept.entries()) writer.write(slice, values, row);
  }
  return {
    values,
    modes: Uint8Array.from(kept, ({ mode }) => mode),
    points: Float32Array.from(kept, ({ points }) => points),
  };
}
