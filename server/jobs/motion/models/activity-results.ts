/** A worker's part in a run of the method `activities`. */

import {
  type ActivityCounts,
  addActivityCounts,
  emptyActivityCounts,
} from '../../../analysis/motion/activity-counts.ts';
import { timingOf } from '../../../analysis/motion/presets.ts';
import { type DataFit, sourceMisfitOf } from '../../../analysis/motion/suitability.ts';
import { extendTimeline, type Stretch } from '../../../analysis/motion/timeline.ts';
import { UserError } from '../../../core/errors.ts';
import { encodeTimeline } from '../../../formats/chunk/timeline-codec.ts';
import type { Session } from '../../../store/database.ts';
import type { StoredModel } from '../../../store/models.ts';
import type { ParticipantResult } from '../../../store/results.ts';
import type { Stream } from '../../../store/streams.ts';
import type { Threads } from '../../threads.ts';
import { mainStreams, mapPieces } from '../pieces.ts';

/** For each participant, the main accelerometer among those that a model fits, or else among all. */
export function streamsFor(fits: DataFit, streams: readonly Stream[]): Stream[] {
  const fitting = mainStreams(streams.filter((stream) => sourceMisfitOf(stream, fits) === undefined));
  const byParticipant = new Map(fitting.map((stream) => [stream.participantId, stream]));
  return mainStreams(streams).map((stream) => byParticipant.get(stream.participantId) ?? stream);
}

/** The timeline of each participant who has an accelerometer among `streams`. `session` must be a snapshot. */
export async function activityResults(
  session: Session,
  threads: Threads,
  model: StoredModel,
  streams: readonly Stream[],
): Promise<ParticipantResult[]> {
  const { fits, recipe } = await threads.run('describeActivityModel', model);
  const { maxGapMs } = timingOf(recipe);
  const outcomes = new Map<number, { timeline: Stretch[]; counts: ActivityCounts }>();
  const fitting: Stream[] = [];
  for (const stream of streamsFor(fits, streams)) {
    const counts = { ...emptyActivityCounts(), participants: 1 };
    outcomes.set(stream.participantId, { timeline: [], counts });
    const misfit = sourceMisfitOf(stream, fits);
    if (misfit === undefined) fitting.push(stream);
    else addActivityCounts(counts, { samples: stream.samples, [misfit]: stream.samples, unlabelledStretches: 1 });
  }
  const pieces = mapPieces(session, threads, fitting, async (piece) => ({
    outcome: outcomes.get(piece.stream.participantId) as { timeline: Stretch[]; counts: ActivityCounts },
    segments: await threads.run('labelPiece', { model, piece }, 'hand-over'),
  }));
  for await (const { outcome, segments } of pieces) {
    for (const { timeline, counts } of segments) {
      addActivityCounts(outcome.counts, counts);
      for (const stretch of timeline) extendTimeline(outcome.timeline, stretch, maxGapMs);
    }
  }
  return Array.from(outcomes, ([participantId, { timeline, counts }]) => ({
    participantId,
    summary: { ...counts, stretches: timeline.length },
    data: encodeTimeline(timeline),
    chunks: [],
  }));
}

/** Fails unless there is an accelerometer among `streams`, which are those of `owner`. */
export function checkAccelerometer(streams: readonly Stream[], owner: string): void {
  if (streams.some(({ sensor }) => sensor === 'accelerometer')) return;
  const lack =
    streams.length === 0
      ? 'has no motion data. "modetrail motion import" reads it.'
      : 'has only gyroscope data, and activities are told from an accelerometer.';
  throw new UserError('bad-input', `${owner} ${lack}`);
}
