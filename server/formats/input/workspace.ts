import { UserError } from '../../core/errors.ts';
import type { Meter } from '../byte-reader.ts';
import { LIMITS, overLimit } from '../limits.ts';
import { type InputFile, NO_METER, seekableFile } from './input-file.ts';
import { diskBytesAt, type Seekable } from './seekable.ts';

/** Puts bytes aside until the import ends. What it gives copies `start` to `end` of them into `target`. */
export type PutAside = (bytes: Uint8Array) => Promise<(start: number, end: number, target: Uint8Array) => void>;

export function checkUnpackedSize(packedBytes: number, unpackedBytes: number): void {
  if (unpackedBytes <= LIMITS.unpackedSlackBytes + LIMITS.unpackedRatio * packedBytes) return;
  throw new UserError(
    'bad-input',
    `it unpacks to more than the limit of ${LIMITS.unpackedRatio} times its size. If it is an archive that you trust, unpack it first.`,
  );
}

async function spool(bytes: AsyncIterable<Uint8Array>, putAside: PutAside): Promise<Seekable> {
  const parts: { start: number; end: number; copy: Awaited<ReturnType<PutAside>> }[] = [];
  let size = 0;
  for await (const piece of bytes) {
    if (size + piece.length > LIMITS.spooledBytes) throw overLimit('it is longer', LIMITS.spooledBytes, 'bytes');
    // A copy, since a piece may be a view that keeps a larger buffer alive.
    parts.push({ start: size, end: size + piece.length, copy: await putAside(new Uint8Array(piece)) });
    size += piece.length;
  }
  const read = (start: number, end: number): Buffer => {
    const target = Buffer.allocUnsafe(Math.max(0, Math.min(end, size) - start));
    let first = 0;
    for (let last = parts.length; first < last; ) {
      const middle = (first + last) >> 1;
      if (parts[middle].end <= start) first = middle + 1;
      else last = middle;
    }
    for (let index = first; index < parts.length && parts[index].start < end; index++) {
      const part = parts[index];
      const from = Math.max(start, part.start);
      part.copy(from - part.start, Math.min(end, part.end) - part.start, target.subarray(from - start));
    }
    return target;
  };
  return { size, read };
}

/** A pipe can be read only once, and an import may have to read its input again. */
export async function spooledFile(
  name: string,
  pipe: AsyncIterable<Uint8Array>,
  putAside: PutAside,
): Promise<InputFile> {
  return seekableFile(name, await spool(pipe, putAside));
}

/** Temporary space for one file that the user brought, and the count of all that comes out of it at any depth. */
export class Workspace {
  readonly putAside: PutAside;
  /** For a pass over a file that converts it. */
  readonly meter: Meter;
  /** Where converting a document may stop, if only its start is wanted. */
  readonly enoughRows: number;
  private readonly diskBytes: number;
  private unpackedBytes = 0;
  private entries = 0;

  constructor(diskBytes: number, putAside: PutAside, meter: Meter, enoughRows: number = Number.POSITIVE_INFINITY) {
    this.enoughRows = enoughRows;
    this.diskBytes = diskBytes;
    this.putAside = putAside;
    this.meter = meter;
  }

  addUnpacked(bytes: number): void {
    this.unpackedBytes += bytes;
    checkUnpackedSize(this.diskBytes, this.unpackedBytes);
  }

  /** Counts a stream that may be read many times: it is told how far a pass has come. */
  unpackedCounter(): (bytesSoFar: number) => void {
    let counted = 0;
    return (bytesSoFar: number): void => {
      this.addUnpacked(Math.max(0, bytesSoFar - counted));
      counted = Math.max(counted, bytesSoFar);
    };
  }

  addEntries(count: number): void {
    this.entries += count;
    if (this.entries > LIMITS.archiveEntries) throw overLimit('it has more', LIMITS.archiveEntries, 'entries');
  }

  async seekable(file: InputFile): Promise<Seekable> {
    if (file.seekable !== undefined) return file.seekable;
    return file.path === undefined
      ? spool(file.stream(NO_METER), this.putAside)
      : diskBytesAt(file.path, file.diskBytes);
  }
}
