/** Postgres's binary COPY, which moves chunks at the speed of their bytes. Queries would send them as hex. */
import { pipeline } from 'node:stream/promises';
import { type Compilable, sql } from 'kysely';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import type { Session } from './database.ts';

const SIGNATURE = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const TRAILER = Buffer.from([0xff, 0xff]);
const JSONB_VERSION = '\u0001';

type FieldType = 'integer' | 'bigint' | 'double' | 'text' | 'jsonb' | 'bytea';
type Value = number | string | Uint8Array;
/** Undefined is NULL. */
type Field = Value | undefined;

/** Small enough that Postgres stores one piece while the next is made. */
const PIECE_BYTES = 1 << 18;

function writeField(bytes: Buffer, at: number, type: FieldType, value: Value): number {
  if (typeof value === 'string') return at + bytes.write(type === 'jsonb' ? JSONB_VERSION + value : value, at);
  if (typeof value !== 'number') {
    bytes.set(value, at);
    return at + value.length;
  }
  if (type === 'double') return bytes.writeDoubleBE(value, at);
  if (type === 'integer') return bytes.writeInt32BE(value, at);
  return bytes.writeUInt32BE(value >>> 0, bytes.writeInt32BE(Math.floor(value / 2 ** 32), at));
}

function maxRowBytes(row: readonly Field[]): number {
  let size = 2;
  for (const value of row)
    size +=
      12 + (value === undefined || typeof value === 'number' ? 0 : value.length * (typeof value === 'string' ? 3 : 1));
  return size;
}

function* encodeRows(types: readonly FieldType[], rows: readonly (readonly Field[])[]): Generator<Buffer> {
  let bytes = SIGNATURE;
  let at = bytes.length;
  for (const row of rows) {
    if (at + maxRowBytes(row) > bytes.length) {
      yield bytes.subarray(0, at);
      bytes = Buffer.allocUnsafe(Math.max(PIECE_BYTES, maxRowBytes(row)));
      at = 0;
    }
    at = bytes.writeInt16BE(row.length, at);
    for (let i = 0; i < row.length; i++) {
      const value = row[i];
      const end = value === undefined ? at + 4 : writeField(bytes, at + 4, types[i], value);
      bytes.writeInt32BE(value === undefined ? -1 : end - at - 4, at);
      at = end;
    }
  }
  yield bytes.subarray(0, at);
  yield TRAILER;
}

/** Inserts rows whose fields are in the order of `columns`. */
export async function copyIn(
  { client }: Session,
  table: string,
  columns: Readonly<Record<string, FieldType>>,
  rows: readonly (readonly Field[])[],
): Promise<void> {
  if (rows.length === 0) return;
  const stream = client.query(
    copyFrom(`copy ${table} (${Object.keys(columns).join(', ')}) from stdin (format binary)`),
  );
  await pipeline(encodeRows(Object.values(columns), rows), stream);
}

/** The fields of a copied row; null for NULL. */
export type CopiedRow = readonly (Buffer | null)[];

export function integerOf(field: Buffer | null): number {
  const bytes = field as Buffer;
  return bytes.length === 4 ? bytes.readInt32BE(0) : bytes.readInt32BE(0) * 2 ** 32 + bytes.readUInt32BE(4);
}

/** COPY takes no parameters, so lists of ids are written into its query. */
export function idList(ids: readonly number[]): ReturnType<typeof sql.raw<number[]>> {
  return sql.raw(`'{${ids.map(Number).join()}}'::bigint[]`);
}

/** Adds the whole rows from `start` on to `rows`, and gives where the first incomplete one starts. */
function decodeRows(bytes: Buffer, start: number, rows: CopiedRow[]): number {
  for (let rowStart = start; ; ) {
    const fields = rowStart + 2 <= bytes.length ? bytes.readInt16BE(rowStart) : -1;
    const row: (Buffer | null)[] = [];
    let at = rowStart + 2;
    while (row.length < fields && at + 4 <= bytes.length) {
      const length = bytes.readInt32BE(at);
      row.push(length < 0 ? null : bytes.subarray(at + 4, at + 4 + length));
      at += 4 + Math.max(length, 0);
    }
    if (row.length !== fields || at > bytes.length) return rowStart;
    rows.push(row);
    rowStart = at;
  }
}

/** Streams a query's rows in batches of about `batchBytes`. The rows of a batch share one buffer of their own. */
export async function* copyOut(
  { client }: Session,
  query: Compilable,
  batchBytes: number,
): AsyncGenerator<CopiedRow[]> {
  const stream = client.query(copyTo(`copy (${query.compile().sql}) to stdout (format binary)`));
  let pieces: Buffer[] = [];
  let size = 0;
  let start = SIGNATURE.length;
  const takeRows = (): CopiedRow[] => {
    const bytes = Buffer.allocUnsafeSlow(size);
    pieces.reduce((at, piece) => at + piece.copy(bytes, at), 0);
    const rows: CopiedRow[] = [];
    pieces = [bytes.subarray(decodeRows(bytes, start, rows))];
    size = pieces[0].length;
    start = 0;
    return rows;
  };
  // Doubling keeps one huge row from being copied again for every piece that arrives.
  let enough = batchBytes;
  for await (const piece of stream) {
    pieces.push(piece);
    size += piece.length;
    if (size < enough) continue;
    const rows = takeRows();
    enough = Math.max(batchBytes, 2 * size);
    if (rows.length > 0) yield rows;
  }
  const rows = takeRows();
  if (rows.length > 0) yield rows;
}

/** All of a query's rows. */
export async function copyAll(session: Session, query: Compilable): Promise<CopiedRow[]> {
  const batches: CopiedRow[][] = [];
  for await (const rows of copyOut(session, query, 1 << 24)) batches.push(rows);
  return batches.flat();
}

interface NamedColumns {
  readonly name: string;
  readonly columns: readonly { readonly name: string }[];
}

function withColumns({ client }: Session, { name, columns }: NamedColumns): string {
  return `${client.escapeIdentifier(name)} (${columns.map((column) => client.escapeIdentifier(column.name)).join()})`;
}

/** A table's rows, without those of its children, as the bytes that `copyTableIn` takes. */
export async function* copyTableOut(session: Session, table: NamedColumns): AsyncGenerator<Uint8Array> {
  yield* session.client.query(copyTo(`copy ${withColumns(session, table)} to stdout (format binary)`));
}

export function copyTableIn(session: Session, table: NamedColumns, bytes: AsyncIterable<Uint8Array>): Promise<void> {
  return pipeline(
    bytes,
    session.client.query(copyFrom(`copy ${withColumns(session, table)} from stdin (format binary)`)),
  );
}
