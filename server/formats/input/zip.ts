import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { crc32, createInflateRaw, inflateRawSync } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { UserError } from '../../core/errors.ts';
import type { Meter } from '../byte-reader.ts';
import { giveWay } from './give-way.ts';
import { asDamage, type InputFile } from './input-file.ts';
import { PIECE_BYTES, piecesOf, type Seekable } from './seekable.ts';
import type { Workspace } from './workspace.ts';

/** An archive's files, by their paths in it. */
export type ZipEntries = ReadonlyMap<string, InputFile>;

const STORED = 0;
const DEFLATED = 8;
/** Up to here an entry is unpacked in one call, which costs less than setting up a stream. */
const SMALL_ENTRY_BYTES = 1 << 20;

class SeekableReader extends yauzl.RandomAccessReader {
  private readonly bytes: Seekable;

  constructor(bytes: Seekable) {
    super();
    this.bytes = bytes;
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    Promise.resolve()
      .then(() => this.bytes.read(position, position + length).copy(target, offset))
      .then((count) => done(null, count), done)
      .catch((error) => this.emit('error', error));
  }
}

function pathOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  // macOS writes UTF-8 without saying so.
  const path = isUtf8(fileNameRaw)
    ? fileNameRaw.toString()
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  return posix.normalize(`/${path.replaceAll('\\', '/').replaceAll('\0', '')}`).slice(1);
}

function checkReadable(entry: Entry): void {
  if (entry.isEncrypted()) throw new UserError('bad-input', 'it is protected by a password. Unpack it first.');
  if (entry.compressionMethod === STORED || entry.compressionMethod === DEFLATED) return;
  throw new UserError(
    'bad-input',
    `it is packed by zip method ${entry.compressionMethod}, not deflate. Unpack it first.`,
  );
}

function entryStream(zip: ZipFile, bytes: Seekable, entry: Entry): InputFile['stream'] {
  const { compressedSize, uncompressedSize } = entry;
  // A file is read for its head and at once again in full. Held weakly, it does not outstay that.
  let recent: WeakRef<Buffer> | undefined;

  async function unpack(meter: Meter): Promise<AsyncIterable<Buffer> | Buffer[]> {
    checkReadable(entry);
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const packed = piecesOf(bytes, start, start + compressedSize, meter);
    if (entry.compressionMethod === STORED) return packed;
    if (Math.max(compressedSize, uncompressedSize) > SMALL_ENTRY_BYTES) {
      return pipeline(
        Readable.from(packed, { highWaterMark: 1 }),
        createInflateRaw({ chunkSize: PIECE_BYTES }),
        () => {},
      );
    }
    const sizes = { maxOutputLength: uncompressedSize + 1, chunkSize: uncompressedSize + 64 };
    const whole = recent?.deref() ?? inflateRawSync(bytes.read(start, start + compressedSize), sizes);
    recent = new WeakRef(whole);
    meter(compressedSize);
    return [whole];
  }

  return async function* (meter: Meter): AsyncGenerator<Uint8Array> {
    let size = 0;
    let checksum = 0;
    try {
      for await (const piece of await unpack(meter)) {
        size += piece.length;
        if (size > uncompressedSize) break;
        if (piece.length > 0) checksum = crc32(piece, checksum);
        yield piece;
      }
      if (size !== uncompressedSize || checksum !== entry.crc32) throw new Error('its size or checksum is wrong');
    } catch (error) {
      throw asDamage('zip', error);
    }
  };
}

/** Nothing is written under an entry's path, so it may be any. */
export async function zipEntries(archive: InputFile, workspace: Workspace): Promise<ZipEntries> {
  const bytes = await workspace.seekable(archive);
  const diskShare = archive.diskBytes / bytes.size;
  const entries = new Map<string, InputFile>();
  try {
    const options = { autoClose: false, decodeStrings: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(new SeekableReader(bytes), bytes.size, options);
    workspace.addEntries(zip.entryCount);
    for await (const entry of zip.eachEntry()) {
      await giveWay();
      workspace.addUnpacked(entry.uncompressedSize);
      let path = pathOf(entry);
      if (path === '' || path.endsWith('/')) continue;
      // Appending to an archive can give two entries one path.
      if (entries.has(path)) path = posix.join(posix.dirname(path), `entry ${zip.entriesRead}`, posix.basename(path));
      const stream = entryStream(zip, bytes, entry);
      entries.set(path, {
        name: `${archive.name}/${path}`,
        diskBytes: entry.compressedSize * diskShare,
        stream: (meter: Meter): AsyncIterable<Uint8Array> => stream((count) => meter(count * diskShare)),
        neighbour: (relativePath: string): InputFile | undefined => entries.get(posix.join(path, '..', relativePath)),
      });
    }
  } catch (error) {
    throw asDamage('zip', error);
  }
  return entries;
}
