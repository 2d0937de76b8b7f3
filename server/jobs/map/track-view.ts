import { FUNNEL_COUNTS, type Funnel, noticesOf } from '../../analysis/rules/funnel.ts';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import type { RuleTable } from '../../analysis/rules/verdict.ts';
import { collect } from '../../core/concurrency.ts';
import { streamSelectedChunks } from '../../store/chunk-selection.ts';
import { getDataset } from '../../store/datasets.ts';
import { sumSummaries } from '../../store/results.ts';
import type { Context } from '../context.ts';
import { getLastCompleteRun, periodOf, selectChunks, stalenessNotices } from '../export/selection.ts';
import type { DrawnTrack } from './build-track-view.ts';

export interface TrackRequest {
  readonly dataset: string;
  readonly participant: string;
  readonly table: RuleTable;
  readonly day?: string;
}

/** One participant's results, thinned to what a map can show. */
export async function viewTrack(
  { services }: Context,
  request: TrackRequest,
): Promise<DrawnTrack & { notices: string[] }> {
  const { task, notices } = await (await services.database()).snapshot(async (session) => {
    const dataset = await getDataset(session.db, request.dataset);
    const run = await getLastCompleteRun(session.db, dataset, 'rules');
    const selection = await selectChunks(session.db, dataset, { participants: [request.participant] }, run.method);
    const period = periodOf({ from: request.day, to: request.day }, dataset.timeZone);
    const funnel = (await sumSummaries(session.db, run, FUNNEL_COUNTS, selection.participantIds)) as Funnel;
    const chunks = (await collect(streamSelectedChunks(session, selection))).flat();
    return {
      task: { chunks, table: request.table, period, timeZone: dataset.timeZone },
      notices: [...noticesOf(funnel, run.parameters as RuleParameters), ...stalenessNotices(dataset, run)],
    };
  });
  return { ...(await services.threads.run('buildTrackView', task)), notices };
}
