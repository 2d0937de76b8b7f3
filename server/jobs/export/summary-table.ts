import { AXES, MotionSummary, type SummaryRow } from '../../analysis/motion/summary.ts';
import { deviationOf, type Moments } from '../../analysis/motion/summary-moments.ts';
import { SENSORS } from '../../core/motion.ts';
import { counted, formatCount } from '../../core/wording.ts';
import { ByteWriter } from '../../formats/byte-writer.ts';
import { csvHeader } from '../../formats/output/csv.ts';
import { getDataset } from '../../store/datasets.ts';
import type { Context } from '../context.ts';
import { mapShares, type SelectedStreams, selectStreams } from './motion-shares.ts';
import {
  column,
  type Export,
  encodeRecords,
  type RecordColumn,
  type Records,
  recordsOf,
  type TableSource,
  writeRecords,
} from './table-source.ts';

const STATISTICS: Readonly<Record<string, (moments: Moments) => number | null>> = {
  mean: ({ mean }: Moments): number => mean,
  sd: deviationOf,
  max: ({ max }: Moments): number => max,
  min: ({ min }: Moments): number => min,
};

const SUMMARY_COLUMNS: readonly RecordColumn<SummaryRow>[] = [
  column('participant', 'text', (row) => row.participant, 'participant'),
  column('device_type', 'text', (row) => row.deviceType),
  column('device_model', 'text', (row) => row.deviceModel || null),
  column('label', 'text', (row) => row.label),
  column('has_gravity', 'integer', ({ accelerometer }) => (accelerometer ? Number(accelerometer.hasGravity) : null)),
  ...SENSORS.flatMap((sensor) => [
    column<SummaryRow>(`${sensor}_samples`, 'integer', (row) => row[sensor]?.axes[0].count ?? 0),
    ...Object.entries(STATISTICS).flatMap(([name, figureOf]) =>
      AXES.map((axis, index) =>
        column<SummaryRow>(`${sensor}_${name}_${axis}`, 'number', ({ [sensor]: group }) =>
          group ? figureOf(group.axes[index]) : null,
        ),
      ),
    ),
  ]),
];

export interface Summary {
  readonly rows: readonly SummaryRow[];
  readonly notices: readonly string[];
}

export function finished(summary: MotionSummary): Summary {
  const rows = summary.rows();
  const notices = SENSORS.flatMap((sensor) => {
    const lacking = rows.filter((row) => row[sensor] === undefined).length;
    return lacking === 0
      ? []
      : `The ${sensor} has no samples in ${formatCount(lacking)} of ${counted(rows.length, 'row')}, so its figures are empty there.`;
  });
  return { rows, notices };
}

export function summaryRecords(rows: readonly SummaryRow[]): Record<string, number | string | null>[] {
  return recordsOf(SUMMARY_COLUMNS, rows);
}

export function summaryCsv(rows: readonly SummaryRow[]): Uint8Array {
  const out = new ByteWriter();
  out.writeBytes(csvHeader(SUMMARY_COLUMNS));
  writeRecords(SUMMARY_COLUMNS, rows, 'csv', out);
  return out.take();
}

async function summariseStreams(under: Omit<Export, 'format'>, selected: SelectedStreams): Promise<Summary> {
  const { threads } = under.context.services;
  const summary = new MotionSummary();
  const shares = mapShares(under, selected, AXES.length, (share) => threads.run('summariseShare', share, 'hand-over'));
  for await (const groups of shares) summary.addGroups(groups);
  const { rows, notices } = finished(summary);
  return { rows, notices: [...selected.notices, ...notices] };
}

/** The summary of a dataset's stored samples. */
export async function summariseDataset(context: Context, name: string): Promise<Summary> {
  context.services.threads.start();
  return (await context.services.database()).snapshot(async (session) => {
    const under = { context, session, dataset: await getDataset(session.db, name), options: {} };
    return summariseStreams(under, await selectStreams(under));
  });
}

export async function summaryTable(under: Export): Promise<TableSource> {
  const selected = await selectStreams(under);
  const notices: string[] = [];
  async function* groups(): AsyncGenerator<Records<SummaryRow>> {
    const { rows, notices: found } = await summariseStreams(under, selected);
    notices.push(...found);
    for (let start = 0, end = 1; start < rows.length; end++) {
      const { participant } = rows[start];
      if (rows[end]?.participant === participant) continue;
      yield { participant, rows: rows.slice(start, end) };
      start = end;
    }
  }
  return { columns: SUMMARY_COLUMNS, batches: encodeRecords(SUMMARY_COLUMNS, groups(), under.format), notices };
}
