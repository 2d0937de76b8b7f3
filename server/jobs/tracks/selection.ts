import { UserError } from '../../core/errors.ts';
import { DAY_MS, TimeZone } from '../../core/time-zone.ts';
import { quoted } from '../../core/wording.ts';
import { parseWrittenTime } from '../../formats/cells/written-time.ts';
import type { ChunkSelection } from '../../store/chunk-selection.ts';
import type { Dataset } from '../../store/datasets.ts';
import { getParticipantIds } from '../../store/participants.ts';
import { findLastCompleteRun, type Run } from '../../store/runs.ts';
import type { Db } from '../../store/schema.ts';

/** From `fromMs` up to, but not including, `untilMs`. Either end may be open. */
export interface Period {
  readonly fromMs?: number;
  readonly untilMs?: number;
}

/** Which rows the user wants. */
export interface RowFilter {
  readonly participants?: readonly string[];
  /** A day or a time, in the dataset's zone unless it names one. Both ends are included. */
  readonly from?: string;
  readonly to?: string;
}

function boundMs(text: string, timeZone: string, isEnd: boolean): number {
  const time = /^\d{4}-/.test(text) ? parseWrittenTime(text, undefined) : undefined;
  if (time === undefined || Number.isNaN(time.wallMs) || time.unknownZone !== undefined) {
    throw new UserError('usage', `${quoted(text)} is not a day like 2024-05-01 or a time like 2024-05-01T08:30:00.`);
  }
  const wallMs = time.wallMs + (isEnd ? (time.hasClock ? 1 : DAY_MS) : 0);
  return time.offsetMs === undefined ? TimeZone.named(timeZone).firstInstant(wallMs) : wallMs - time.offsetMs;
}

export function periodOf({ from, to }: RowFilter, timeZone: string): Period {
  const fromMs = from === undefined ? undefined : boundMs(from, timeZone, false);
  const untilMs = to === undefined ? undefined : boundMs(to, timeZone, true);
  if (fromMs !== undefined && untilMs !== undefined && untilMs <= fromMs) {
    throw new UserError('usage', `The period ends (${to}) before it starts (${from}).`);
  }
  return { fromMs, untilMs };
}

/** Whether any of a stretch of time is in a period. */
export function overlaps(
  { fromMs = Number.NEGATIVE_INFINITY, untilMs = Number.POSITIVE_INFINITY }: Period,
  { startMs, endMs }: { readonly startMs: number; readonly endMs: number },
): boolean {
  return startMs < untilMs && (endMs > fromMs || startMs >= fromMs);
}

export async function selectChunks(
  db: Db,
  dataset: Dataset,
  filter: RowFilter,
  method?: string,
): Promise<ChunkSelection> {
  const participantIds = filter.participants && (await getParticipantIds(db, dataset, filter.participants));
  return { datasetId: dataset.id, method, participantIds, ...periodOf(filter, dataset.timeZone) };
}

export async function getLastCompleteRun(db: Db, dataset: Dataset, method: string): Promise<Run> {
  const run = await findLastCompleteRun(db, dataset.id, method);
  if (run !== undefined) return run;
  throw new UserError(
    'conflict',
    `The dataset ${quoted(dataset.name)} has not been analysed yet by the ${method}. Run "modetrail analyse" first.`,
  );
}

export function stalenessNotices(dataset: Dataset, run: Run): string[] {
  if (run.revision === dataset.revision) return [];
  return ['Points imported since the last run are not in these results. Run "modetrail analyse" to include them.'];
}
