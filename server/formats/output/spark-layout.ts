/** The folder that Spark's `partitionBy("id")` writes: `id=<participant>/part-00000.csv`, and `_SUCCESS`. */
import { csvHeader } from './csv.ts';
import type { EncodedRows, OutputColumn } from './output-format.ts';
import { type FolderFile, replaceFolder } from './replace-folder.ts';

/** As Spark does, and reads back: what has a meaning in a path becomes %XX. */
function partitionFolder(participant: string): string {
  const escaped = participant.replace(/[^ -~\u0080-\u{10ffff}]|["#%'*/:=?\\{[\]^<>|]/gu, (character) => {
    return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });
  return `id=${escaped}`;
}

export async function* sparkFiles(
  columns: readonly OutputColumn[],
  batches: AsyncIterable<readonly EncodedRows[]>,
): AsyncGenerator<FolderFile> {
  const rows = (async function* (): AsyncGenerator<EncodedRows> {
    for await (const batch of batches) yield* batch;
  })();
  try {
    let next = await rows.next();
    async function* rowsOf(participant: string): AsyncGenerator<Uint8Array> {
      yield csvHeader(columns);
      for (; !next.done && next.value.participant === participant; next = await rows.next()) yield next.value.bytes;
    }
    while (!next.done) {
      const { participant } = next.value;
      yield { path: `${partitionFolder(participant)}/part-00000.csv`, pieces: rowsOf(participant) };
    }
    yield { path: '_SUCCESS', pieces: [] };
  } finally {
    await rows.return(undefined);
  }
}

/** `batches` holds rows encoded as CSV. */
export function writeSparkLayout(
  path: string,
  columns: readonly OutputColumn[],
  batches: AsyncIterable<readonly EncodedRows[]>,
): Promise<void> {
  return replaceFolder(path, (name) => /^id=|^\.?_SUCCESS|^\.DS_Store$/.test(name), sparkFiles(columns, batches));
}
