import { sql } from 'kysely';
import type { Page } from '../core/page.ts';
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

/** In the order in which they were imported. */
export async function listRejects(
  db: Db,
  datasetId: number,
  { offset, limit }: Page,
): Promise<{ rejects: (RejectedRow & { file: string })[]; total: number }> {
  const own = db.selectFrom('rejects').where('dataset_id', '=', datasetId);
  const rejects = await own
    .select(['file', 'line', 'reason', 'text'])
    .orderBy('id')
    .offset(offset)
    .limit(limit)
    .execute();
  const { total } = await own.select(sql<number>`count(*)`.as('total')).executeTakeFirstOrThrow();
  return { rejects, total };
}

export interface ReasonCount {
  readonly reason: string;
  readonly rejects: number;
}

/** A reason quotes the bad cell, or gives the bad coordinate. */
const VALUE_IN_REASON = String.raw`"(?:[^"\\]|\\.)*"|(?<=itude )-?[\dI]\S*`;

/** Reasons that differ only in their value count as one. The commonest come first. */
export async function countRejects(db: Db, datasetId: number): Promise<ReasonCount[]> {
  const { rows } = await sql<ReasonCount>`
    select regexp_replace(reason, ${VALUE_IN_REASON}, '…', 'g') as reason, sum(rejects)::float8 as rejects
    from (select reason, count(*) as rejects from rejects where dataset_id = ${datasetId} group by reason) as exact
    group by 1
    order by 2 desc, 1`.execute(db);
  return rows;
}

/** The id as it is, and as CSV, JSON and XML write it, as alternatives of a regular expression. */
function spellingsOf(participant: string): string {
  const xml = participant.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const spellings = [participant, participant.replaceAll('"', '""'), JSON.stringify(participant).slice(1, -1), xml];
  return [...new Set(spellings)].map((text) => text.replace(/[!-/:-@[-`{-~]/g, '\\$&')).join('|');
}

/**
 * Deletes the rejects that may be a participant's: a row that could not be read has no owner, so this takes all whose
 * text, reason or file name has the id as a word. One side of a decimal point is no word, or "1" would be in "1.35".
 */
export async function deleteRejectsNaming(db: Db, datasetId: number, participant: string): Promise<number> {
  const id = `(${spellingsOf(participant)})`;
  const word = `(?<![A-Za-z0-9])${id}(?![A-Za-z0-9])`;
  const cell = /^\d+$/.test(participant) ? String.raw`(?<!\d\.)${word}(?!\.0*[1-9])` : word;
  const { numAffectedRows } = await sql`
    delete from rejects where dataset_id = ${datasetId} and (text ~ ${cell} or reason ~ ${cell} or file ~ ${word})`.execute(
    db,
  );
  return Number(numAffectedRows);
}

export async function deleteRejects(db: Db, datasetId: number): Promise<number> {
  return Number((await db.deleteFrom('rejects').where('dataset_id', '=', datasetId).executeTakeFirst()).numDeletedRows);
}
