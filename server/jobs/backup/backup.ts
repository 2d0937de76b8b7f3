import { chmod, stat } from 'node:fs/promises';
import { encodeManifest } from '../../formats/backup/manifest.ts';
import { writeSections } from '../../formats/backup/sections.ts';
import { aboutOutput, checkWritable, PRIVATE_FILE, replaceFile } from '../../formats/output/replace-file.ts';
import { withStoreSnapshot } from '../../store/backup-snapshot.ts';
import type { Context } from '../context.ts';
import { withProgress } from './table-progress.ts';

export interface BackupSummary {
  /** The moment that it shows, as ISO 8601. */
  readonly createdAt: string;
  readonly bytes: number;
}

/** Sends everything in the store, as it was at one moment. */
export async function backUpToStream(
  context: Context,
  send: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<BackupSummary> {
  return withStoreSnapshot(await context.services.database(), async ({ read, ...contents }) => {
    const summary = { createdAt: new Date().toISOString(), bytes: 0 };
    const manifest = encodeManifest({ createdAt: summary.createdAt, ...contents });
    const tables = contents.tables.map(withProgress(context, 'Backing up', contents.tables, read));
    async function* file(): AsyncGenerator<Uint8Array> {
      for await (const piece of writeSections([[manifest], ...tables])) {
        summary.bytes += piece.length;
        yield piece;
      }
    }
    await send(file());
    return summary;
  });
}

export async function backUpToPath(context: Context, path: string): Promise<BackupSummary> {
  await checkWritable(path);
  // The new file takes over the mode of the one that it replaces.
  if ((await stat(path).catch(() => undefined))?.isFile()) {
    await chmod(path, PRIVATE_FILE).catch((error) => Promise.reject(aboutOutput(path, error)));
  }
  return backUpToStream(context, (bytes) => replaceFile(path, bytes));
}
