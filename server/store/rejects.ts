import { sql } from 'kysely';
import { copyOut, integerOf } from './copy.ts';
import type { Session } from './database.ts';
import type { Db } from './schema.ts';

export interface RejectedRow {
  readonly line: number;
  readonly reason: string;
  readonly text: string;
}

export interface RejectedFile {
  readonly name: string;
  /** Tells a file by its content, so that importing it again, under any name, adds no rejects. */
  readonly fingerprint: string;
}

export async function insertRejects(
  db: Db,
  datasetId: number,
  file: RejectedFile,
  rows: readonly RejectedRow[],
): Promise<void> {
  const all = (key: keyof RejectedRow): unknown[] => rows.map((row) => row[key]);
  await sql`
    insert into rejects (dataset_id, file_fingerprint, file, line, reason, text)
    select ${datasetId}, ${file.fingerprint}, ${file.name}, *
    from unnest(${all('line')}::bigint[], ${all('reason')}::text[], ${all('text')}::text[])
    on conflict do nothing`.execute(db);
}

export async function* streamRejects(
  session: Session,
  datasetId: number,
): AsyncGenerator<(RejectedRow & { file: string })[]> {
  const query = session.db
    .selectFrom('rejects')
    .select(['file', 'line', 'reason', 'text'])
    .where('dataset_id', '=', sql.lit(datasetId))
    .orderBy('id');
  for await (const rows of copyOut(session, query, 1 << 20)) {
    yield rows.map(([file, line, reason, text]) => ({
      file: String(file),
      line: integerOf(line),
      reason: String(reason),
      text: String(text),
    }));
  }
}
