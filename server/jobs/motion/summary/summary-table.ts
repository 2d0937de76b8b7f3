import { AXES, MotionSummary, type SummaryRow } from '../../../analysis/motion/summary.ts';
import { deviationOf, type Moments } from '../../../analysis/motion/summary-moments.ts';
import { SENSORS } from '../../../core/motion.ts';
import { counted } from '../../../core/wording.ts';
import type { FormatName } from '../../../formats/output/formats.ts';
import {
  column,
  type Export,
  encodeRecords,
  type RecordColumn,
  type Records,
  type TableSource,
} from '../../export/table-source.ts';
import { mapShares, selectStreams } from './shares.ts';

const STATISTICS: Readonly<Record<string, (moments: Moments) => number | null>> = {
  mean: ({ mean }: Moments): number => mean,
  sd: deviationOf,
  max: ({ max }: Moments): number => max,
  min: ({ min }: Moments): number => min,
};

export const SUMMARY_COLUMNS: readonly RecordColumn<SummaryRow>[] = [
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

export function summaryNotices(rows: readonly SummaryRow[]): string[] {
  return SENSORS.flatMap((sensor) => {
    const lacking = rows.filter((row) => row[sensor] === undefined).length;
    return lacking === 0
      ? []
      : `The ${sensor}'s figures are empty in ${lacking} of ${counted(rows.length, 'row')}, for lack of samples.`;
  });
}

/** `summarise` is called when the first rows are taken. */
export function summarySource(
  summarise: () => Promise<readonly SummaryRow[]>,
  format: FormatName,
  notices: string[] = [],
): TableSource {
  async function* groups(): AsyncGenerator<Records<SummaryRow>> {
    const rows = await summarise();
    notices.push(...summaryNotices(rows));
    for (let start = 0, end = 1; start < rows.length; end++) {
      const { participant } = rows[start];
      if (rows[end]?.participant === participant) continue;
      yield { participant, rows: rows.slice(start, end) };
      start = end;
    }
  }
  return { columns: SUMMARY_COLUMNS, batches: encodeRecords(SUMMARY_COLUMNS, groups(), format), notices };
}

/** What a share of the summary costs to decode, in the cells of an export. Nothing is written for it. */
const CELLS_PER_SAMPLE = 4;

export async function summaryTable(under: Export): Promise<TableSource> {
  const { threads } = under.context.services;
  const selected = await selectStreams(under);
  async function summarise(): Promise<SummaryRow[]> {
    const summary = new MotionSummary();
    const shares = mapShares(under, selected, CELLS_PER_SAMPLE, (share) =>
      threads.run('summariseShare', share, 'hand-over'),
    );
    for await (const groups of shares) for (const group of groups) summary.addGroup(group);
    return summary.rows();
  }
  return summarySource(summarise, under.format, selected.notices);
}
