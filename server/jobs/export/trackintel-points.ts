import { allocateValues, withTemporaryColumns } from '../../core/column-memory.ts';
import { keptHeader, POINT } from '../../core/point-columns.ts';
import { numbersOf, type Table } from '../../core/table.ts';
import { ByteWriter } from '../../formats/byte-writer.ts';
import { DIARY_RESULT } from '../../formats/chunk/diary-codec.ts';
import { CSV } from '../../formats/output/csv.ts';
import type { OutputColumn } from '../../formats/output/output-format.ts';
import { type DatasetColumn, listColumns } from '../../store/datasets.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import { selectChunks } from '../tracks/selection.ts';
import { chunkRows } from './chunk-rows.ts';
import { streamDiaryChunks } from './diary-chunks.ts';
import { LINK } from './diary-links.ts';
import { selectDiaries } from './diary-source.ts';
import { type EncodedBatch, rowsWithPosition } from './encode-chunks.ts';
import { columnsOf, withKept } from './point-columns.ts';
import { correctedLegModes } from './point-table.ts';
import type { Export, TableSource } from './table-source.ts';
import { type IdFinder, TrackintelIds } from './trackintel-ids.ts';

const ID: OutputColumn = { header: 'id', source: 'id', type: 'integer' };

/** How the columns of `points` differ for trackintel. */
const CHANGES: Readonly<Record<string, Partial<OutputColumn>>> = {
  participant: { header: 'user_id' },
  time: { header: 'tracked_at' },
  lat: { header: 'latitude' },
  lon: { header: 'longitude' },
  [LINK.stay]: { header: 'staypoint_id', type: 'integer' },
  [LINK.leg]: { header: 'tripleg_id', type: 'integer' },
  [LINK.trip]: { type: 'integer' },
};

function positionfixColumns(stored: readonly DatasetColumn[], hasDiary: boolean): OutputColumn[] {
  const own = columnsOf(
    'points',
    stored.filter(({ name }) => keptHeader(name) === undefined),
    hasDiary,
  );
  return withKept([ID, ...own.map((column) => ({ ...column, ...CHANGES[column.header] }))], stored);
}

function withIds(points: Table, firstId: number, idOf: IdFinder | undefined): Table {
  const filled = (valueAt: (row: number) => number | null | undefined): { values: Float64Array } => {
    const values = allocateValues(points.rows);
    for (let row = 0; row < points.rows; row++) values[row] = valueAt(row) ?? Number.NaN;
    return { values };
  };
  const columns = new Map(points.columns).set(
    ID.source,
    filled((row) => firstId + row),
  );
  for (const item of ['stay', 'leg', 'trip'] as const) {
    const numbers = numbersOf(points, DIARY_RESULT[item]);
    columns.set(
      LINK[item],
      filled((row) => (numbers[row] > 0 ? idOf?.(item, numbers[row]) : null)),
    );
  }
  return { rows: points.rows, columns };
}

/** The points that have a position, with their links once there is a diary. */
export async function positionfixTable(under: Export): Promise<TableSource> {
  const { session, dataset, options } = under;
  const run = await findLastCompleteRun(session.db, dataset.id, 'diary');
  const selected = run && (await selectDiaries(under));
  const selection = { ...(await selectChunks(session.db, dataset, options, run?.method)), isCurrent: true };
  const columns = positionfixColumns(await listColumns(session.db, dataset.id), run !== undefined);
  const wanted = [POINT.time, ...columns.map(({ source }) => source)];
  const ids = await TrackintelIds.of(under);

  async function* batches(): AsyncGenerator<EncodedBatch> {
    const out = new ByteWriter();
    let nextId = 0;
    let own: { participant: string; idOf: IdFinder; correctedModes: ReturnType<typeof correctedLegModes> } | undefined;
    for await (const { chunk, diary } of streamDiaryChunks(under, selection)) {
      const { participant } = chunk;
      if (participant !== own?.participant) {
        own = diary &&
          selected && {
            participant,
            idOf: ids.finderFor(diary, selected.frame),
            correctedModes: correctedLegModes(diary),
          };
      }
      yield withTemporaryColumns(() => {
        const points = chunkRows({ ...chunk, correctedModes: own?.correctedModes }, 'points', selection, wanted);
        const fixes = rowsWithPosition(points, columns);
        CSV.encodeRows(withIds(fixes, nextId, own?.idOf), columns, out);
        nextId += fixes.rows;
        const pieces = fixes.rows === 0 ? [] : [{ participant, bytes: out.take() }];
        return { rows: fixes.rows, rowsLeftOut: points.rows - fixes.rows, pieces };
      });
    }
  }
  return { columns, batches: batches(), notices: [...(selected?.notices ?? []), ...ids.notices] };
}
