import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { causeOf, errorCode, UserError } from '../../core/errors.ts';
import { type ByteReader, fileReader, type Meter, streamReader } from '../byte-reader.ts';
import { diskBytesAt, piecesOf, type Seekable } from './seekable.ts';

/** Bytes that can be read more than once: a file on disk, or what unpacking or converting one gives. */
export interface InputFile {
  /** How messages and rejects name it. Folders are parted by `/`. */
  readonly name: string;
  /** What reading it takes from disk, for progress. */
  readonly diskBytes: number;
  /** Set if the bytes are those of this file on disk, which can then be read at any offset. */
  readonly path?: string;
  /** Set if it has no path and can be read at any offset all the same. */
  readonly seekable?: Seekable;
  stream(meter: Meter): AsyncIterable<Uint8Array>;
  /** The file at a path relative to this one's folder, on disk or in the same archive. */
  neighbour?(relativePath: string): InputFile | undefined;
}

export const HEAD_BYTES = 1 << 16;

export const NO_METER: Meter = (): void => {};

export function diskFile(path: string, name: string, diskBytes: number): InputFile {
  return {
    name,
    diskBytes,
    path,
    stream: (meter: Meter): AsyncIterable<Uint8Array> => piecesOf(diskBytesAt(path, diskBytes), 0, diskBytes, meter),
    neighbour(relativePath: string): InputFile | undefined {
      const other = join(path, '..', relativePath);
      const entry = statSync(other, { throwIfNoEntry: false });
      return entry?.isFile() ? diskFile(other, posix.join(name, '..', relativePath), entry.size) : undefined;
    },
  };
}

export function seekableFile(name: string, seekable: Seekable): InputFile {
  const stream = (meter: Meter): AsyncIterable<Uint8Array> => piecesOf(seekable, 0, seekable.size, meter);
  return { name, diskBytes: seekable.size, seekable, stream };
}

/** The same file with its bytes passed through `transform`. */
export function transformed(
  file: InputFile,
  transform: (bytes: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>,
): InputFile {
  const stream = (meter: Meter): AsyncIterable<Uint8Array> => transform(file.stream(meter));
  return { name: file.name, diskBytes: file.diskBytes, neighbour: file.neighbour, stream };
}

export async function openReader(file: InputFile, offset: number, meter: Meter): Promise<ByteReader> {
  return file.path === undefined ? streamReader(file.stream(meter), offset) : fileReader(file.path, offset, meter);
}

/** The first `count` bytes, or all of a shorter file. */
export async function readHead(file: InputFile, count: number): Promise<Buffer> {
  const reader = await openReader(file, 0, NO_METER);
  try {
    const head = Buffer.allocUnsafe(file.path === undefined ? count : Math.min(count, file.diskBytes));
    return head.subarray(0, await reader.fill(head));
  } finally {
    await reader.close();
  }
}

/** Readers say what is wrong with "it"; this puts the file's name before that, and before a system's error. */
export function aboutFile(name: string, error: unknown): unknown {
  const isAboutInput = error instanceof UserError && error.kind === 'bad-input';
  const isSystemError = errorCode(error) !== undefined && 'syscall' in (error as Error);
  if (!isAboutInput && !isSystemError) return error;
  const cause = causeOf(error);
  if (cause.startsWith('Cannot import ')) return error;
  return new UserError('bad-input', `Cannot import ${name}: ${cause}${cause.endsWith('.') ? '' : '.'}`);
}

/** A library's complaint about a file, as an error for the user. Ours, the system's and an abort stay as they are. */
export function asDamage(format: string, error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof UserError || 'syscall' in error || error.name === 'AbortError') {
    return error;
  }
  return new UserError('bad-input', `its ${format} data is damaged or cut off (${error.message.split('\n')[0]}).`);
}
