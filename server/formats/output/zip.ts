import { type PassThrough, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { PRIVATE_FILE } from './replace-file.ts';
import type { FolderFile } from './replace-folder.ts';

const REGULAR_FILE = 0o100000;

/** A folder as a zip. Its files are read one after the other, and only as fast as the zip is. */
export async function* zipped(files: AsyncIterable<FolderFile>): AsyncGenerator<Uint8Array> {
  // Loaded here, so that no other command pays for it at its start.
  const { default: yazl } = await import('yazl');
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as PassThrough;
  let content: Readable | undefined;

  async function fill(): Promise<void> {
    for await (const { path, pieces } of files) {
      if (output.destroyed) return;
      content = Readable.from(pieces, { objectMode: false });
      zip.addReadStream(content, path, { mode: REGULAR_FILE | PRIVATE_FILE });
      await finished(content);
    }
    zip.end();
  }
  const filling = fill().catch((error) => output.destroy(error));
  try {
    yield* output;
  } finally {
    content?.destroy();
    await filling;
  }
}
