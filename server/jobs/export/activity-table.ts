import type { Stretch } from '../../analysis/motion/timeline.ts';
import { mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import { readActivities } from '../motion/models/read-activities.ts';
import { overlaps, selectChunks } from '../tracks/selection.ts';
import { type Owned, PARTICIPANT_COLUMN } from './diary-source.ts';
import { column, type Export, encodeRecords, type RecordColumn, type TableSource } from './table-source.ts';

/** Earlier times count from some other moment, such as the start of the phone. */
const FIRST_CLOCK_MS = Date.UTC(2000, 0);

function clockMs(timeMs: number): number | null {
  return timeMs < FIRST_CLOCK_MS ? null : Math.floor(timeMs);
}

const COLUMNS: readonly RecordColumn<Owned<Stretch>>[] = [
  PARTICIPANT_COLUMN,
  column('activity', 'text', (row) => row.activity),
  column('confidence', 'number', (row) => row.confidence),
  column('start_time', 'iso-time', (row) => clockMs(row.startMs)),
  column('end_time', 'iso-time', (row) => clockMs(row.endMs)),
  column('duration_s', 'number', (row) => Math.round(row.endMs - row.startMs) / 1000),
  column('start_ms', 'number', (row) => row.startMs),
  column('end_ms', 'number', (row) => row.endMs),
];

/** The predicted timelines. A stretch is in a period if any of it is. */
export async function activityTable({ session, dataset, options, format }: Export): Promise<TableSource> {
  const run = await findLastCompleteRun(session.db, dataset.id, 'activities');
  if (run === undefined)
    throw new UserError(
      'conflict',
      `The dataset ${quoted(dataset.name)} has no activities yet. Run "modetrail motion predict" first.`,
    );
  const selection = await selectChunks(session.db, dataset, options);
  const timelines = readActivities(session, dataset.id, selection.participantIds);
  const groups = mapAhead(timelines, 1, async ({ participant, stretches }) => ({
    participant,
    rows: stretches.filter((stretch) => overlaps(selection, stretch)).map((stretch) => ({ ...stretch, participant })),
  }));
  const notices =
    run.revision === dataset.revision
      ? []
      : [
          'Samples imported since the last run are not in these results. Run "modetrail motion predict" to include them.',
        ];
  return { columns: COLUMNS, batches: encodeRecords(COLUMNS, groups, format), notices };
}
