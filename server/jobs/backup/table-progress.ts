import { sumBy } from '../../core/sum.ts';
import type { StoredTable } from '../../store/backup-catalog.ts';
import type { Context } from '../context.ts';

type TableReader = (table: StoredTable) => AsyncIterable<Uint8Array>;

/** `read`, with progress through all the tables, and stopping once the context aborts. */
export function withProgress(
  { signal, progress }: Context,
  stage: string,
  tables: readonly StoredTable[],
  read: TableReader,
): TableReader {
  const totalBytes = sumBy(tables, ({ storedBytes }) => storedBytes);
  let earlierBytes = 0;
  return async function* (table: StoredTable): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    for await (const piece of read(table)) {
      signal.throwIfAborted();
      bytes += piece.length;
      progress.update(stage, earlierBytes + Math.min(bytes, table.storedBytes), totalBytes);
      yield piece;
    }
    earlierBytes += table.storedBytes;
  };
}
