import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errorCode, UserError } from '../../core/errors.ts';
import { type InputFile, transformed } from './input-file.ts';

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function gunzipped(file: InputFile): InputFile {
  return transformed(file, async function* (packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      // An error of either stream reaches this loop, so the callback has nothing to do.
      yield* pipeline(Readable.from(packed), createGunzip({ chunkSize: 1 << 18 }), () => {});
    } catch (error) {
      if (!errorCode(error)?.startsWith('Z_')) throw error;
      throw new UserError('bad-input', `its gzip data is damaged or cut off (${(error as Error).message}).`);
    }
  });
}
