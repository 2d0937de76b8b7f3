import { quoted } from '../../../core/wording.ts';
import { getDataset } from '../../../store/datasets.ts';
import { getParticipantIds } from '../../../store/participants.ts';
import { listStreams } from '../../../store/streams.ts';
import type { Context } from '../../context.ts';
import type { TrackChoice } from '../../tracks/track-batches.ts';
import { asStage } from '../pieces.ts';
import { type StepSummary, summariseSteps } from './step-summary.ts';
import { findStreamSteps } from './stream-steps.ts';

/** The steps in a dataset's motion data. Nothing is stored. */
export async function countDatasetSteps(context: Context, choice: TrackChoice): Promise<StepSummary> {
  const { services } = context;
  services.threads.start();
  return (await services.database()).snapshot(async (session) => {
    const { db } = session;
    const dataset = await getDataset(db, choice.dataset);
    const only = choice.participants && (await getParticipantIds(db, dataset, choice.participants));
    const except = new Set(await getParticipantIds(db, dataset, choice.except ?? []));
    const streams = (await listStreams(db, dataset.id, only)).filter(({ participantId }) => !except.has(participantId));
    const owner = `${only || except.size > 0 ? 'the chosen part of ' : ''}the dataset ${quoted(dataset.name)}`;
    return summariseSteps(streams, owner, (chosen) =>
      findStreamSteps(session, services.threads, chosen, asStage(context, 'Counting')),
    );
  });
}
