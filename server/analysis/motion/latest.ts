/** The activity of a stream's newest samples. */
import { lowerBound } from '../../core/sorting.ts';
import { counted } from '../../core/wording.ts';
import { causeOfMisfit } from './activity-counts.ts';
import { classifySamples, likeliest } from './classify.ts';
import type { ActivityModel } from './model.ts';
import { timingOf } from './presets.ts';
import { recordingsOf, type Samples, sliceSamples } from './samples.ts';
import type { SampleMisfit } from './suitability.ts';

export const LATEST_SAMPLES = 250;
export const MAX_LATEST_SAMPLES = 100_000;

export interface LatestLabel {
  /** Null, as is `confidence`, if `problem` says why there is none. */
  readonly activity: string | null;
  readonly confidence: number | null;
  readonly problem: string | null;
  /** Those that were looked at, and the times of the first and the last. */
  readonly samples: number;
  readonly startMs: number;
  readonly endMs: number;
}

/**
 * Labels the last `count` samples, or those of them that follow the last gap. With no count it takes 250, or more if a
 * window needs more.
 */
export function labelLatest(model: ActivityModel, all: Samples, count?: number): LatestLabel {
  const { windowMs, maxGapMs } = timingOf(model.recipe);
  const total = all.timeMs.length;
  const endMs = all.timeMs[total - 1];
  const wanted = count ?? Math.max(LATEST_SAMPLES, total - lowerBound(all.timeMs, endMs - windowMs) + 1);
  const newest = sliceSamples(all, Math.max(0, total - wanted), total);
  const recordings = [...recordingsOf(newest, maxGapMs)];
  const unbroken = recordings[recordings.length - 1];
  const seen = { samples: unbroken.timeMs.length, startMs: unbroken.timeMs[0], endMs };
  const { parts, misfits } = classifySamples(model, unbroken);
  const misfit = (Object.keys(misfits) as SampleMisfit[]).find((name) => misfits[name] > 0);
  if (misfit !== undefined || parts.length === 0) {
    const where = recordings.length > 1 ? ` after a gap of over ${maxGapMs} ms` : '';
    const tooFew = `${counted(seen.samples, 'sample')}${where} cannot fill a window`;
    // One sample has no rate. Only if those before it are as lonely is the rate to blame.
    const isLone = seen.samples === 1 && recordings.at(-2)?.timeMs.length !== 1;
    const problem = misfit === undefined || isLone ? tooFew : causeOfMisfit(misfit);
    return { activity: null, confidence: null, problem, ...seen };
  }
  const classes = model.activities.length;
  const [{ probabilities, startMs }] = parts;
  const means = new Float64Array(classes);
  for (const [at, probability] of probabilities.entries()) means[at % classes] += probability / startMs.length;
  const best = likeliest(means, classes, 0);
  return { activity: model.activities[best], confidence: Number(means[best].toFixed(3)), problem: null, ...seen };
}
