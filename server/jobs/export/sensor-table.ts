import { UserError } from '../../core/errors.ts';
import { keptHeader } from '../../core/point-columns.ts';
import { listColumns } from '../../store/datasets.ts';
import { getLastCompleteRun, selectChunks, stalenessNotices } from '../tracks/selection.ts';
import { POINT_MODES } from './diary-links.ts';
import { rounded } from './diary-source.ts';
import { mapChunks } from './point-table.ts';
import { noSums } from './sensor-sums.ts';
import {
  column,
  type Export,
  encodeRecords,
  type RecordColumn,
  type Records,
  type TableSource,
} from './table-source.ts';

interface SensorMean {
  readonly column: string;
  readonly mode: string;
  readonly points: number;
  readonly mean: number;
}

const COLUMNS: readonly RecordColumn<SensorMean>[] = [
  column('column', 'text', (row) => row.column),
  column('mode', 'text', (row) => row.mode),
  column('points', 'integer', (row) => row.points),
  column('mean', 'number', (row) => rounded(row.mean, 6)),
];

/** The mean of each kept column over the points of each mode. */
export async function sensorTable(under: Export): Promise<TableSource> {
  const { context, session, dataset, options } = under;
  const run = await getLastCompleteRun(session.db, dataset, 'diary');
  const columns = (await listColumns(session.db, dataset.id)).map(({ name }) => name).filter(keptHeader);
  if (columns.length === 0)
    throw new UserError(
      'conflict',
      'There are no kept columns. Import the files again with --keep, as in --keep noise,temp.',
    );
  const selection = await selectChunks(session.db, dataset, options, run.method);
  const period = { fromMs: selection.fromMs, untilMs: selection.untilMs };
  const shares = await mapChunks(under, selection, columns.length, (chunks) =>
    context.services.threads.run('sumSensors', { chunks, period, columns }),
  );

  async function* groups(): AsyncGenerator<Records<SensorMean>> {
    const totals = columns.map(noSums);
    for await (const share of shares) {
      context.signal.throwIfAborted();
      for (const [index, { counts, sums }] of totals.entries()) {
        for (const mode of POINT_MODES.keys()) {
          counts[mode] += share[index].counts[mode];
          sums[mode] += share[index].sums[mode];
        }
      }
    }
    const rows = totals.flatMap(({ counts, sums }, index) =>
      POINT_MODES.map((mode, at) => ({
        column: keptHeader(columns[index]) as string,
        mode,
        points: counts[at],
        mean: sums[at] / counts[at],
      })),
    );
    yield { participant: '', rows: rows.filter(({ points }) => points > 0) };
  }
  return {
    columns: COLUMNS,
    batches: encodeRecords(COLUMNS, groups(), under.format),
    notices: stalenessNotices(dataset, run),
  };
}
