import { UserError } from '../../core/errors.ts';
import { keptHeader, OPTIONAL_POINT_COLUMNS } from '../../core/point-columns.ts';
import { TimeZone } from '../../core/time-zone.ts';
import { parseStart } from '../../formats/csv/time-columns.ts';
import { decoderFor } from '../../formats/input/text-encoding.ts';
import { LIMITS } from '../../formats/limits.ts';
import type { ReadOptions } from '../../formats/points/layout.ts';
import type { Session } from '../../store/database.ts';
import { addColumns, type Dataset, type DatasetColumn, setRevision } from '../../store/datasets.ts';
import type { Context } from '../context.ts';
import { checkDatasetName } from '../datasets.ts';
import { settleTimeZone } from './dataset-zone.ts';
import { type PointFile, pointInputs } from './point-inputs.ts';
import type { ReadInputs } from './read-inputs.ts';
import { type ImportTarget, runImport } from './run-import.ts';
import { storeTracks } from './store-tracks.ts';
import { describeReading, type ReadingSummary } from './summary.ts';

export interface ImportRequest extends ReadOptions, ImportTarget {}

export interface ImportSummary extends ReadingSummary {
  readonly dataset: string;
  /** Those in the files, whether or not they are new. */
  readonly participants: number;
  readonly firstParticipant: string;
  readonly pointsAdded: number;
  /** Points that the files or the dataset had already. */
  readonly repeats: number;
  readonly timeZone: string;
}

export function checkReadOptions(options: ReadOptions): void {
  if (options.timezone !== undefined) TimeZone.named(options.timezone);
  if (options.start !== undefined) parseStart(options);
  if (options.encoding !== undefined) decoderFor(options.encoding);
  if ((options.keep?.length ?? 0) > LIMITS.keptColumns) {
    throw new UserError('usage', `--keep takes at most ${LIMITS.keptColumns} columns.`);
  }
}

function extraColumns(files: readonly PointFile[]): DatasetColumn[] {
  const isNumeric = new Map<string, boolean>();
  for (const column of files.flatMap((file) => file.blocks).flatMap((block) => block.columns)) {
    const isExtra = OPTIONAL_POINT_COLUMNS.includes(column.name) || keptHeader(column.name) !== undefined;
    if (isExtra) isNumeric.set(column.name, column.isNumeric && isNumeric.get(column.name) !== false);
  }
  return Array.from(isNumeric, ([name, isNumeric]) => ({ name, isNumeric }));
}

async function storeImport(
  context: Context,
  session: Session,
  dataset: Dataset,
  read: ReadInputs<PointFile>,
  givenZone: string | undefined,
): Promise<ImportSummary> {
  const { participantsChanged, ...stored } = await storeTracks(context, session, dataset, read.files);
  if (participantsChanged > 0) await setRevision(session.db, dataset.id, dataset.revision + 1);
  await addColumns(session.db, dataset.id, extraColumns(read.files));
  const timeZone = await settleTimeZone(session.db, dataset, givenZone);
  const reading = describeReading(read);
  const repeats = reading.rows - reading.rejects - stored.pointsAdded;
  return { dataset: dataset.name, ...reading, ...stored, repeats, timeZone };
}

/** Imports files and folders into a dataset, in one transaction: all of them, or nothing. */
export async function importFiles(context: Context, request: ImportRequest): Promise<ImportSummary> {
  checkDatasetName(request.dataset);
  checkReadOptions(request);
  return runImport(context, request, pointInputs(context, request), (session, dataset, read) =>
    storeImport(context, session, dataset, read, request.timezone),
  );
}
