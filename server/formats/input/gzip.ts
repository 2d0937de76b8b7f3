import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { asDamage, type InputFile, transformed } from './input-file.ts';
import { PIECE_BYTES } from './seekable.ts';
import { checkUnpackedSize, type Workspace } from './workspace.ts';

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function gunzipped(file: InputFile, workspace: Workspace): InputFile {
  const count = workspace.unpackedCounter();
  return transformed(file, async function* (packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const gunzip = createGunzip({ chunkSize: PIECE_BYTES });
    let unpackedBytes = 0;
    try {
      // An error of either stream reaches this loop, so the callback has nothing to do.
      for await (const piece of pipeline(Readable.from(packed, { highWaterMark: 1 }), gunzip, () => {})) {
        unpackedBytes += piece.length;
        // Held against what was read so far, a large bomb shows as early as a small one.
        checkUnpackedSize(gunzip.bytesWritten, unpackedBytes);
        count(unpackedBytes);
        yield piece;
      }
    } catch (error) {
      throw asDamage('gzip', error);
    }
  });
}
