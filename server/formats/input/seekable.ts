import { closeSync, openSync, readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import type { Meter } from '../byte-reader.ts';

/** Bytes that can be read at any offset, as zip and Parquet need. */
export interface Seekable {
  readonly size: number;
  /** Fewer bytes if `end` is beyond the size. */
  read(start: number, end: number): Buffer;
}

export const PIECE_BYTES = 1 << 18;

/** Direct calls, since for small files the trips through the thread pool cost more than the reading. */
export function diskBytesAt(path: string, size: number): Seekable {
  return {
    size,
    read(start: number, end: number): Buffer {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(end, size) - start));
      const fd = openSync(path, 'r');
      try {
        let filled = 0;
        for (let count = 1; count > 0 && filled < bytes.length; filled += count) {
          count = readSync(fd, bytes, filled, bytes.length - filled, start + filled);
        }
        return bytes.subarray(0, filled);
      } finally {
        closeSync(fd);
      }
    },
  };
}

export async function* piecesOf(bytes: Seekable, start: number, end: number, meter: Meter): AsyncGenerator<Buffer> {
  for (let at = start; at < end; at += PIECE_BYTES) {
    // Lets signals and the threads' results in.
    if (at > start) await setImmediate();
    const piece = bytes.read(at, Math.min(at + PIECE_BYTES, end));
    meter(piece.length);
    yield piece;
  }
}
