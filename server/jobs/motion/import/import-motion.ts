import type { MotionOptions } from '../../../formats/motion/options.ts';
import { streamKey } from '../../../formats/motion/stream-parts.ts';
import { setTimeZone } from '../../../store/datasets.ts';
import type { Context } from '../../context.ts';
import { checkDatasetName } from '../../datasets.ts';
import { type ImportTarget, runImport } from '../../import/run-import.ts';
import { describeMotion, type MotionReading } from './describe-motion.ts';
import { motionInputs } from './motion-inputs.ts';
import { assembleParts } from './read-motion.ts';
import { storeParts } from './store-samples.ts';

export interface MotionImportRequest extends MotionOptions, ImportTarget {}

export interface MotionImportSummary extends MotionReading {
  readonly dataset: string;
  /** Those in the files, whether or not they are new. */
  readonly participants: number;
  readonly streams: number;
  /** The least of the ids. */
  readonly firstParticipant: string;
  readonly samplesAdded: number;
  /** Samples that the files or the dataset had already. */
  readonly repeats: number;
}

/** Imports the motion data of files and folders into a dataset, in one transaction: all of them, or nothing. */
export async function importMotion(context: Context, request: MotionImportRequest): Promise<MotionImportSummary> {
  checkDatasetName(request.dataset);
  return runImport(context, request, motionInputs(context, request), async (session, dataset, read) => {
    const participants = new Set<string>();
    const streams = new Set<string>();
    let samplesAdded = 0;
    for await (const parts of assembleParts(context, read.files, 'Storing')) {
      samplesAdded += await storeParts(context, session, dataset, parts);
      for (const part of parts) {
        participants.add(part.participant);
        streams.add(streamKey(part));
      }
    }
    if (request.timezone !== undefined && !dataset.timeZoneIsGiven)
      await setTimeZone(session.db, dataset.id, request.timezone, true);
    const reading = describeMotion(read);
    return {
      dataset: dataset.name,
      ...reading,
      participants: participants.size,
      streams: streams.size,
      firstParticipant: [...participants].sort()[0] ?? '',
      samplesAdded,
      repeats: reading.rows - reading.rejects - samplesAdded,
    };
  });
}
