import { open } from 'node:fs/promises';

/** Reads a stream of bytes into memory that the caller brings. */
export interface ByteReader {
  /** Fills `target`, and gives the number of bytes: fewer than its length only at the end. */
  fill(target: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

/** Is told of bytes read from disk, for progress. */
export type Meter = (bytes: number) => void;

/** Reads a file from `offset` on, with no copy between the system and the target. */
export async function fileReader(path: string, offset: number, meter: Meter): Promise<ByteReader> {
  const handle = await open(path);
  let position = offset;
  return {
    async fill(target: Uint8Array): Promise<number> {
      let filled = 0;
      while (filled < target.length) {
        const { bytesRead } = await handle.read(target, filled, target.length - filled, position);
        if (bytesRead === 0) break;
        filled += bytesRead;
        position += bytesRead;
      }
      meter(filled);
      return filled;
    },
    close: (): Promise<void> => handle.close(),
  };
}

/** Reads a stream from `offset` on. */
export function streamReader(stream: AsyncIterable<Uint8Array>, offset: number): ByteReader {
  const pieces = stream[Symbol.asyncIterator]();
  let piece: Uint8Array = new Uint8Array(0);
  let unskipped = offset;
  return {
    async fill(target: Uint8Array): Promise<number> {
      let filled = 0;
      while (filled < target.length) {
        if (piece.length === 0) {
          const next = await pieces.next();
          if (next.done) break;
          piece = next.value.subarray(unskipped);
          unskipped = Math.max(0, unskipped - next.value.length);
        }
        const count = Math.min(piece.length, target.length - filled);
        target.set(piece.subarray(0, count), filled);
        piece = piece.subarray(count);
        filled += count;
      }
      return filled;
    },
    async close(): Promise<void> {
      await pieces.return?.();
    },
  };
}
