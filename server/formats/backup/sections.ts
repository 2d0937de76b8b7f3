/**
 * The container of a backup: a signature, a version, and then sections of any size. A section is a series of frames that
 * ends with an empty one. A frame is its length, its bytes, and the CRC-32 of all lengths and bytes so far, so that
 * frames which are lost or swapped show as well. Numbers take four bytes, big-endian.
 */
import { crc32 } from 'node:zlib';
import { UserError } from '../../core/errors.ts';
import type { ByteReader } from '../byte-reader.ts';

const SIGNATURE = Buffer.from('modetrail backup\n');
const VERSION = 1;
const MAX_FRAME_BYTES = 1 << 20;
const NO_BYTES = new Uint8Array(0);

export type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function unusableBackup(reason: string): UserError {
  return new UserError('bad-input', `${reason} Nothing was changed.`);
}

export function newerBackup(sign: string): UserError {
  return unusableBackup(`The backup was made by a newer modetrail (it has ${sign}). Upgrade modetrail.`);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

async function* framesOf(section: Pieces): AsyncGenerator<Uint8Array> {
  for await (const piece of section) {
    for (let at = 0; at < piece.length; at += MAX_FRAME_BYTES) yield piece.subarray(at, at + MAX_FRAME_BYTES);
  }
  yield NO_BYTES;
}

function checksumAfter(checksum: number, length: Uint8Array, bytes: Uint8Array): number {
  // Given no memory to read, zlib would start the checksum afresh.
  return bytes.length === 0 ? crc32(length, checksum) : crc32(bytes, crc32(length, checksum));
}

export async function* writeSections(sections: Iterable<Pieces>): AsyncGenerator<Uint8Array> {
  yield Buffer.concat([SIGNATURE, uint32(VERSION)]);
  let checksum = 0;
  for (const section of sections) {
    for await (const bytes of framesOf(section)) {
      const length = uint32(bytes.length);
      checksum = checksumAfter(checksum, length, bytes);
      yield Buffer.concat([length, bytes, uint32(checksum)]);
    }
  }
}

/** Hands out no byte before its checksum has been checked. */
export class SectionReader {
  private readonly input: ByteReader;
  private checksum = 0;
  private position = SIGNATURE.length;

  private constructor(input: ByteReader) {
    this.input = input;
  }

  static async open(input: ByteReader): Promise<SectionReader> {
    const signature = Buffer.alloc(SIGNATURE.length);
    if ((await input.fill(signature)) === 0) throw unusableBackup('The backup is empty.');
    if (!signature.equals(SIGNATURE)) {
      throw unusableBackup(
        'This is not a modetrail backup. One that is encrypted or compressed must be unpacked first.',
      );
    }
    const reader = new SectionReader(input);
    const version = (await reader.take(4)).readUInt32BE();
    if (version > VERSION) throw newerBackup(`the file format ${version}`);
    if (version < VERSION) throw reader.damaged();
    return reader;
  }

  /** The next section, which must be read to its end. */
  async *section(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const length = await this.take(4);
      if (length.readUInt32BE() > MAX_FRAME_BYTES) throw this.damaged();
      const frame = await this.take(length.readUInt32BE() + 4);
      const bytes = frame.subarray(0, -4);
      this.checksum = checksumAfter(this.checksum, length, bytes);
      if (this.checksum !== frame.readUInt32BE(bytes.length)) throw this.damaged();
      if (bytes.length === 0) return;
      yield bytes;
    }
  }

  /** Fails if anything follows. */
  async end(): Promise<void> {
    if ((await this.input.fill(Buffer.alloc(1))) > 0)
      throw unusableBackup('The backup is damaged: bytes follow its end.');
  }

  private async take(count: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(count);
    const filled = await this.input.fill(bytes);
    this.position += filled;
    if (filled < count) throw unusableBackup(`The backup is incomplete: it breaks off after ${this.position} bytes.`);
    return bytes;
  }

  private damaged(): UserError {
    return unusableBackup(`The backup is damaged, shortly before byte ${this.position}.`);
  }
}
