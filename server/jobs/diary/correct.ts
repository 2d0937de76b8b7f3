import { appliesTo } from '../../analysis/diary/corrections.ts';
import type { LegMode } from '../../analysis/diary/diary.ts';
import { parseLegId } from '../../analysis/diary/ids.ts';
import { collect } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { addCorrection, deleteCorrections, readCorrections } from '../../store/corrections.ts';
import { getDataset } from '../../store/datasets.ts';
import { getParticipantIds } from '../../store/participants.ts';
import type { Context } from '../context.ts';
import { getLastCompleteRun } from '../tracks/selection.ts';
import { readDiaries } from './read-diaries.ts';

export interface CorrectedLeg {
  readonly leg: string;
  readonly mode: LegMode;
  readonly detectedMode: LegMode;
}

/** Sets the mode of a leg, or with null goes back to the detected one. */
export async function correctLeg(
  { services }: Context,
  datasetName: string,
  legId: string,
  mode: LegMode | null,
): Promise<CorrectedLeg> {
  const id = parseLegId(legId);
  if (id === undefined)
    throw new UserError(
      'usage',
      `${quoted(legId)} is not a leg's id, such as 500001-L12. "modetrail export legs" lists them.`,
    );
  return (await services.database()).transaction(async (session) => {
    const { db } = session;
    const dataset = await getDataset(db, datasetName);
    await getLastCompleteRun(db, dataset, 'diary');
    const participantIds = await getParticipantIds(db, dataset, [id.participant]);
    const [diary] = await collect(readDiaries(session, dataset.id, participantIds));
    const leg = diary?.legs[id.number - 1];
    if (leg === undefined) throw new UserError('not-found', `There is no leg ${quoted(legId)}.`);

    const { startMs, endMs, detectedMode } = leg;
    const earlier = (await readCorrections(db, dataset.id, participantIds)).get(id.participant) ?? [];
    const replaced = earlier.filter((correction) => appliesTo(correction, leg));
    if (mode === null && replaced.length === 0)
      throw new UserError('conflict', `The leg ${quoted(legId)} has no correction to undo.`);
    await deleteCorrections(
      db,
      replaced.map((correction) => correction.id),
    );
    // An earlier correction may reach into other legs, after a run that cut the trip differently. Those keep it.
    const remains = replaced
      .flatMap((old) => [
        { ...old, endMs: startMs },
        { ...old, startMs: endMs },
      ])
      .filter((part) => part.startMs < part.endMs);
    for (const correction of [...remains, ...(mode === null ? [] : [{ startMs, endMs, mode }])]) {
      await addCorrection(db, participantIds[0], correction);
    }
    return { leg: legId, mode: mode ?? detectedMode, detectedMode };
  });
}
