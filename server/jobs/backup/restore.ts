import { createReadStream } from 'node:fs';
import { causeOf, errorCode, UserError } from '../../core/errors.ts';
import { type Manifest, readManifest } from '../../formats/backup/manifest.ts';
import { newerBackup, SectionReader, unusableBackup } from '../../formats/backup/sections.ts';
import { streamReader } from '../../formats/byte-reader.ts';
import { loadStore } from '../../store/backup-load.ts';
import { setStoreAside, tryDropOldStore } from '../../store/backup-swap.ts';
import { listDatasets } from '../../store/datasets.ts';
import { MIGRATION_NAMES } from '../../store/migrate.ts';
import type { Context } from '../context.ts';
import { whenUnlocked } from '../datasets.ts';
import { withProgress } from './table-progress.ts';

export interface RestoreOptions {
  /** Whether data that the store has may be lost. */
  readonly replace?: boolean;
}

export interface RestoreSummary {
  /** When the backup was made, as ISO 8601. */
  readonly createdAt: string;
  readonly datasets: string[];
}

const INSUFFICIENT_PRIVILEGE = '42501';
const READ_BYTES = 1 << 20;

function checkMigrations({ migrations }: Manifest): void {
  const unknown = migrations.find((name) => !MIGRATION_NAMES.includes(name));
  if (unknown !== undefined) throw newerBackup(`the migration ${unknown}`);
  if (migrations.some((name, index) => name !== MIGRATION_NAMES[index])) {
    throw unusableBackup('The backup is damaged: its migrations are out of order.');
  }
}

async function restore(context: Context, reader: SectionReader, replaces: boolean): Promise<RestoreSummary> {
  const manifest = await readManifest(reader);
  checkMigrations(manifest);
  const database = await context.services.database();
  const datasets = await database.transaction(async (session) => {
    await setStoreAside(session.db, replaces);
    const read = withProgress(context, 'Restoring', manifest.tables, () => reader.section());
    await loadStore(session, { ...manifest, read });
    await reader.end();
    await whenUnlocked(context, 'Waiting for queries, imports and runs to end', async () =>
      (await tryDropOldStore(session.db, replaces)) ? { result: undefined } : undefined,
    );
    return listDatasets(session.db);
  });
  database.era = {};
  return { createdAt: manifest.createdAt, datasets: datasets.map(({ name }) => name) };
}

/** Makes the store what the backup holds, or else leaves it as it was. `bytes` must end once the context aborts. */
export async function restoreFromStream(
  context: Context,
  bytes: AsyncIterable<Uint8Array>,
  { replace = false }: RestoreOptions = {},
): Promise<RestoreSummary> {
  const input = streamReader(bytes, 0);
  try {
    return await restore(context, await SectionReader.open(input), replace);
  } catch (error) {
    if (errorCode(error) !== INSUFFICIENT_PRIVILEGE) throw error;
    throw new UserError(
      'unavailable',
      `To restore, the database's user must own modetrail's schemas and be allowed to create schemas: ${causeOf(error)}.`,
    );
  } finally {
    await input.close();
  }
}

export function restoreFromPath(context: Context, path: string, options?: RestoreOptions): Promise<RestoreSummary> {
  async function* file(): AsyncGenerator<Uint8Array> {
    try {
      yield* createReadStream(path, { highWaterMark: READ_BYTES, signal: context.signal });
    } catch (error) {
      throw new UserError('bad-input', `Cannot read ${path}: ${causeOf(error)}.`);
    }
  }
  return restoreFromStream(context, file(), options);
}
