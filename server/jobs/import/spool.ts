import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { draftPath, removeDraft } from '../../core/drafts.ts';
import { errorCode } from '../../core/errors.ts';
import type { Context } from '../context.ts';
import { cannotWriteTemporary } from './spill.ts';

/** Lends `use` a temporary file with the bytes of a stream. An import may have to read its input more than once. */
export async function withSpooled<T>(
  { services, signal }: Context,
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  use: (path: string) => Promise<T>,
): Promise<T> {
  const path = await draftPath(join(services.home, 'input'));
  try {
    try {
      await mkdir(services.home, { recursive: true, mode: 0o700 });
      await pipeline(bytes, createWriteStream(path, { flags: 'wx', mode: 0o600 }), { signal });
    } catch (error) {
      throw /^E(NOSPC|ACCES|ROFS|DQUOT|NOTDIR|EXIST)$/.test(errorCode(error) ?? '')
        ? cannotWriteTemporary(services.home, error)
        : error;
    }
    return await use(path);
  } finally {
    await removeDraft(path);
  }
}
