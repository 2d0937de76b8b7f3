import { mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { type RejectedRow, streamRejects } from '../../store/rejects.ts';
import { column, type Export, encodeRecords, type RecordColumn, type TableSource } from './table-source.ts';

const COLUMNS: readonly RecordColumn<RejectedRow & { file: string }>[] = [
  column('file', 'text', (row) => row.file),
  column('line', 'integer', (row) => row.line),
  column('reason', 'text', (row) => row.reason),
  column('text', 'text', (row) => row.text),
];

export async function rejectTable({ session, dataset, options, format }: Export): Promise<TableSource> {
  if (options.participants !== undefined || options.from !== undefined || options.to !== undefined) {
    throw new UserError('usage', 'Rejects have no participant and no time, so they cannot be filtered by them.');
  }
  const groups = mapAhead(streamRejects(session, dataset.id), 1, async (rows) => ({ participant: '', rows }));
  return { columns: COLUMNS, batches: encodeRecords(COLUMNS, groups, format), notices: [] };
}
