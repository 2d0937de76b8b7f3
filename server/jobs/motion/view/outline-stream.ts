import { sumBy } from '../../../core/sum.ts';
import { type Digest, slicesOf } from './digest.ts';

interface Recording {
  readonly startMs: number;
  endMs: number;
}

export interface StreamOutline {
  readonly rateHz: number | null;
  readonly recordedS: number;
  readonly recordings: Recording[];
  readonly liveliestMs: number;
  readonly labels: { activity: string; durationS: number }[];
}

const MOST_RECORDINGS = 1000;
const MOST_LABELS = 100;

/** Where there are too many, only the longest gaps part them. */
function fewer(recordings: Recording[]): Recording[] {
  if (recordings.length <= MOST_RECORDINGS) return recordings;
  const gapsMs = Float64Array.from(recordings.slice(1), ({ startMs }, index) => startMs - recordings[index].endMs);
  const bridgedMs = gapsMs.toSorted()[gapsMs.length - MOST_RECORDINGS];
  const kept = [recordings[0]];
  for (const [index, gapMs] of gapsMs.entries()) {
    if (gapMs > bridgedMs) kept.push(recordings[index + 1]);
    else kept[kept.length - 1].endMs = recordings[index + 1].endMs;
  }
  return kept;
}

function labelsOf(digests: readonly Digest[]): StreamOutline['labels'] {
  const totalsMs = new Map<string, number>();
  for (const { labels, labelledMs } of digests) {
    for (const [index, label] of labels.entries()) totalsMs.set(label, (totalsMs.get(label) ?? 0) + labelledMs[index]);
  }
  return Array.from(totalsMs, ([activity, totalMs]) => ({ activity, durationS: totalMs / 1000 }))
    .sort((a, b) => b.durationS - a.durationS)
    .slice(0, MOST_LABELS);
}

/** Sums up all the chunks of a stream, of which there is at least one. */
export function outlineStream(digests: readonly Digest[]): StreamOutline {
  const recordings: Recording[] = [];
  // Movement adds up over a recording, so that a long walk wins over one knock.
  let movement = 0;
  let peak = { swing: -1, timeMs: 0 };
  let liveliest = { movement: -1, timeMs: 0 };
  for (const { startMs, endMs, samples, min, max, isAfterGap } of slicesOf(digests)) {
    if (isAfterGap) {
      recordings.push({ startMs, endMs });
      movement = 0;
      peak = { swing: -1, timeMs: startMs };
    }
    recordings[recordings.length - 1].endMs = endMs;
    const swing = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
    movement += swing * samples;
    if (swing > peak.swing) peak = { swing, timeMs: startMs };
    if (movement > liveliest.movement) liveliest = { movement, timeMs: peak.timeMs };
  }
  const recordedS = sumBy(digests, ({ recordedMs }) => recordedMs) / 1000;
  return {
    rateHz: recordedS > 0 ? sumBy(digests, ({ steps }) => steps) / recordedS : null,
    recordedS,
    recordings: fewer(recordings),
    liveliestMs: liveliest.timeMs,
    labels: labelsOf(digests),
  };
}
