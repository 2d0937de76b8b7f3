/** From classified windows to stretches of one activity each. */
import { lowerBound } from '../../core/sorting.ts';
import { type ActivityCounts, emptyActivityCounts } from './activity-counts.ts';
import { classifySamples, likeliest } from './classify.ts';
import type { ActivityModel } from './model.ts';
import { timingOf } from './presets.ts';
import type { Samples } from './samples.ts';

/** Stretches never overlap. Time between two of them has no samples, or none that could be labelled. */
export interface Stretch {
  readonly startMs: number;
  readonly endMs: number;
  readonly activity: string;
  /** The model's probability of the activity, as a mean over the stretch's time. */
  readonly confidence: number;
}

/** Adds a stretch that starts and ends no earlier than the last. If they overlap or nearly touch, they meet halfway. */
export function extendTimeline(timeline: Stretch[], next: Stretch, maxGapMs: number): void {
  const last = timeline.at(-1);
  if (last === undefined || next.startMs - last.endMs > maxGapMs) {
    timeline.push(next);
    return;
  }
  const { startMs, activity } = last;
  const middleMs = Math.max(startMs, (last.endMs + next.startMs) / 2);
  timeline.pop();
  if (activity === next.activity) {
    const share = next.endMs > startMs ? (next.endMs - middleMs) / (next.endMs - startMs) : 0;
    const confidence = last.confidence + share * (next.confidence - last.confidence);
    timeline.push({ startMs, endMs: next.endMs, activity, confidence });
  } else {
    if (middleMs > startMs) timeline.push({ ...last, endMs: middleMs });
    timeline.push({ ...next, startMs: middleMs });
  }
}

/** How many samples lie in the stretches, and in how many runs the others lie. */
function coverageOf(timeline: readonly Stretch[], timeMs: Float64Array): { labelled: number; holes: number } {
  let [labelled, holes, row] = [0, 0, 0];
  for (const { startMs, endMs } of timeline) {
    const first = lowerBound(timeMs, startMs);
    if (first > row) holes++;
    for (row = Math.max(row, first); timeMs[row] <= endMs; row++) labelled++;
  }
  return { labelled, holes: holes + Number(row < timeMs.length) };
}

/** The counts leave out `participants` and `stretches`, which only a whole stream can tell. */
export function timelineOf(model: ActivityModel, samples: Samples): { timeline: Stretch[]; counts: ActivityCounts } {
  const { activities } = model;
  const { maxGapMs } = timingOf(model.recipe);
  const { parts, misfits } = classifySamples(model, samples);
  const timeline: Stretch[] = [];
  for (const { startMs, endMs, probabilities } of parts) {
    for (let at = 0; at < startMs.length; at++) {
      const best = likeliest(probabilities, activities.length, at);
      const confidence = probabilities[at * activities.length + best];
      const window = { startMs: startMs[at], endMs: endMs[at], activity: activities[best], confidence };
      extendTimeline(timeline, window, maxGapMs);
    }
  }
  const count = samples.timeMs.length;
  const { labelled, holes } = coverageOf(timeline, samples.timeMs);
  const tooShort = Math.max(0, count - labelled - misfits.tooSlow - misfits.otherRate - misfits.implausible);
  const counts = {
    ...emptyActivityCounts(),
    ...misfits,
    samples: count,
    labelled,
    tooShort,
    unlabelledStretches: holes,
  };
  return { timeline, counts };
}
