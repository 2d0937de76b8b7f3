import { randomUUID } from 'node:crypto';
import { readSync, writeSync } from 'node:fs';
import { type FileHandle, mkdir, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { causeOf, UserError } from '../../core/errors.ts';

/** Gives back bytes `start` to `end` of what was put aside, into `target`. */
export type Spilled = (start: number, end: number, target: Uint8Array) => void;

const MEMORY_BYTES = 128 << 20;

function cannotWriteTemporary(home: string, error: unknown): UserError {
  return new UserError('failed', `Cannot write temporary files in ${home}: ${causeOf(error)}.`);
}

/** Holds an import's bytes between its passes: in memory while they are few, then in a temporary file. */
export class Spill {
  private readonly home: string;
  private memoryLeft: number;
  private file?: Promise<FileHandle>;
  private fileBytes = 0;

  constructor(home: string, memoryBytes: number = MEMORY_BYTES) {
    this.home = home;
    this.memoryLeft = memoryBytes;
  }

  async put(bytes: Uint8Array): Promise<Spilled> {
    if (bytes.length > this.memoryLeft)
      return this.putInFile(bytes).catch((error) => Promise.reject(cannotWriteTemporary(this.home, error)));
    this.memoryLeft -= bytes.length;
    return (start: number, end: number, target: Uint8Array): void => target.set(bytes.subarray(start, end));
  }

  async close(): Promise<void> {
    await this.file?.then((file) => file.close()).catch(() => {});
  }

  // The pieces are small and in the page cache, where a direct call is many times faster than one through the pool.
  private async putInFile(bytes: Uint8Array): Promise<Spilled> {
    this.file ??= this.createFile();
    const { fd } = await this.file;
    const offset = this.fileBytes;
    this.fileBytes += bytes.length;
    for (let done = 0; done < bytes.length; ) done += writeSync(fd, bytes, done, bytes.length - done, offset + done);
    return fileReader(fd, offset);
  }

  private async createFile(): Promise<FileHandle> {
    await mkdir(this.home, { recursive: true, mode: 0o700 });
    const path = join(this.home, `spill-${randomUUID()}`);
    const file = await open(path, 'wx+', 0o600);
    // With no name left, it vanishes with the process, however that ends.
    await unlink(path);
    return file;
  }
}

/** Made apart from `putInFile`, so that it does not keep the bytes alive. */
function fileReader(fd: number, offset: number): Spilled {
  return (start: number, end: number, target: Uint8Array): void =>
    void readSync(fd, target, 0, end - start, offset + start);
}
