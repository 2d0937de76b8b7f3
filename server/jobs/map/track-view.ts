import { FUNNEL_COUNTS, type Funnel, noticesOf } from '../../analysis/rules/funnel.ts';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { sumSummaries } from '../../store/results.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import type { Db } from '../../store/schema.ts';
import { readAnalysedChunks } from '../../store/track-chunks.ts';
import type { Context } from '../context.ts';
import { periodOf } from '../tracks/selection.ts';
import { type DiaryView, diaryView } from './diary-view.ts';
import type { DrawnTrack } from './draw-track.ts';
import { readSubject, type Subject, type SubjectRequest } from './subject.ts';

export interface TrackView extends DrawnTrack {
  readonly diary: DiaryView | null;
  readonly ruleNotices: string[];
  readonly isStale: boolean;
}

async function ruleNoticesOf(db: Db, { dataset, participantId }: Subject): Promise<string[] | undefined> {
  const run = await findLastCompleteRun(db, dataset.id, 'rules');
  if (run === undefined) return undefined;
  const funnel = (await sumSummaries(db, run, FUNNEL_COUNTS, [participantId])) as Funnel;
  return noticesOf(funnel, run.parameters as RuleParameters);
}

/** A participant's day, or whole track, with the results of whichever methods have run, thinned to what a map shows. */
export async function viewTrack(
  context: Context,
  request: SubjectRequest & { readonly day?: string },
): Promise<TrackView> {
  const read = await readSubject(context, request, async (session, subject) => {
    const period = periodOf({ from: request.day, to: request.day }, subject.dataset.timeZone);
    return {
      period,
      chunks: await readAnalysedChunks(session, subject.participantId, period),
      ruleNotices: await ruleNoticesOf(session.db, subject),
      diaryRun: await findLastCompleteRun(session.db, subject.dataset.id, 'diary'),
    };
  });
  const { period, chunks, ruleNotices, diary, diaryRun } = read;
  return {
    ...(await context.services.pageThreads.run('drawTrack', { chunks, period })),
    diary: diary ? diaryView(diary, period) : null,
    ruleNotices: ruleNotices ?? [],
    isStale: chunks.some((chunk) => (ruleNotices && !chunk.rules) || (diaryRun && !chunk.diary)),
  };
}
