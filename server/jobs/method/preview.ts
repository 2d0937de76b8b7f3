/** What other parameters would do to one participant. Nothing is stored. */
import { DIARY_COUNTS, type DiaryCounts, diaryNoticesOf } from '../../analysis/diary/summary.ts';
import { noticesOf } from '../../analysis/rules/funnel.ts';
import { type RuleParameters, ruleParameters } from '../../analysis/rules/parameters.ts';
import type { Chunk } from '../../core/chunk.ts';
import { readTracks } from '../../store/chunks.ts';
import type { Session } from '../../store/database.ts';
import { type Dataset, getDataset } from '../../store/datasets.ts';
import { describeParticipants, getParticipantIds } from '../../store/participants.ts';
import { sumSummaries } from '../../store/results.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import { type DiaryRequest, planDiary } from '../analyse/analyse.ts';
import type { Context } from '../context.ts';
import { withMotionSteps } from '../motion/steps/motion-steps.ts';
import type { RuleComparison } from './compare-rules.ts';

interface PreviewRequest<Parameters> {
  readonly dataset: string;
  readonly participant: string;
  readonly parameters?: Parameters;
}

async function readTrack(
  session: Session,
  request: PreviewRequest<unknown>,
): Promise<{ dataset: Dataset; id: number; chunks: readonly Chunk[] }> {
  const dataset = await getDataset(session.db, request.dataset);
  const [id] = await getParticipantIds(session.db, dataset, [request.participant]);
  return { dataset, id, chunks: (await readTracks(session, [id], dataset.revision)).get(id) ?? [] };
}

/** "Before" is the present track under the last run's thresholds, or under the defaults if there was no run. */
export async function previewRules(
  { services }: Context,
  request: PreviewRequest<Partial<RuleParameters>>,
): Promise<RuleComparison & { notices: string[] }> {
  const after = ruleParameters(request.parameters);
  const task = await (await services.database()).snapshot(async (session) => {
    const { dataset, id, chunks } = await readTrack(session, request);
    const [{ hasSteps }] = await describeParticipants(session.db, [id]);
    const [track] = await withMotionSteps(session, services.pageThreads, [{ id, hasSteps, chunks }]);
    const run = await findLastCompleteRun(session.db, dataset.id, 'rules');
    return { track, before: ruleParameters(run?.parameters), after };
  });
  const comparison = await services.pageThreads.run('compareRules', task, 'hand-over');
  return { ...comparison, notices: noticesOf(comparison.after, after) };
}

/** "Before" is the stored diary, since the model that made it may be gone. Its counts are 0 if there is none. */
export async function previewDiary(
  context: Context,
  request: PreviewRequest<DiaryRequest>,
): Promise<{ before: DiaryCounts; after: DiaryCounts; notices: string[] }> {
  const { services } = context;
  const plan = await planDiary(context, request.dataset, request.parameters ?? {});
  const { chunks, before } = await (await services.database()).snapshot(async (session) => {
    const { dataset, id, chunks } = await readTrack(session, request);
    const stored = await sumSummaries(session.db, { datasetId: dataset.id, method: 'diary' }, DIARY_COUNTS, [id]);
    return { chunks, before: stored as DiaryCounts };
  });
  const after = await services.pageThreads.run('countDiary', { ...plan, chunks }, 'hand-over');
  return { before, after, notices: diaryNoticesOf(after, plan.parameters.maxGap) };
}
