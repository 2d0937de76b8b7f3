/** The frame of an import, whether of points or of motion data. */
import { quoted } from '../../core/wording.ts';
import type { LaidOutFile } from '../../formats/input/lay-out.ts';
import type { Session } from '../../store/database.ts';
import { type Dataset, tryLockForImport } from '../../store/datasets.ts';
import { maintainTables } from '../../store/maintenance.ts';
import { insertRejects } from '../../store/rejects.ts';
import type { Context } from '../context.ts';
import { whenUnlocked } from '../datasets.ts';
import type { BlockResult } from './read-block.ts';
import { type ReadFile, withFileLines } from './read-file.ts';
import { type FoundFile, findFiles, type Input, type InputKind, type ReadInputs, readInputs } from './read-inputs.ts';
import { Spill } from './spill.ts';

export interface ImportTarget {
  readonly dataset: string;
  readonly inputs: readonly (Input | FoundFile)[];
}

async function storeRejects(
  { db }: Session,
  dataset: Dataset,
  files: readonly ReadFile[],
  signal: AbortSignal,
): Promise<void> {
  for (const file of files) {
    for (const [index, block] of file.blocks.entries()) {
      for (const readBatch of block.rejectBatches) {
        signal.throwIfAborted();
        const origin = { name: file.file.name, fingerprint: file.fingerprint };
        await insertRejects(db, dataset.id, origin, withFileLines(file, index, readBatch()));
      }
    }
  }
}

/** Runs `work` in one transaction that holds the dataset's import lock. The dataset is made if it is new. */
export async function withImportLock<Result>(
  context: Context,
  name: string,
  work: (session: Session, dataset: Dataset) => Promise<Result>,
): Promise<Result> {
  const database = await context.services.database();
  return whenUnlocked(context, `Waiting for another import into ${quoted(name)} to end`, () =>
    database.transaction(async (session) => {
      const dataset = await tryLockForImport(session.db, name);
      return dataset && { result: await work(session, dataset) };
    }),
  );
}

/** Reads the files, and has `store` put them into the dataset along with their rejects: all of them, or nothing. */
export async function runImport<File extends LaidOutFile, Block extends BlockResult, Summary>(
  context: Context,
  target: ImportTarget,
  kind: InputKind<File, Block>,
  store: (session: Session, dataset: Dataset, read: ReadInputs<ReadFile<File, Block>>) => Promise<Summary>,
): Promise<Summary> {
  const { services } = context;
  const found = await findFiles(target.inputs);
  // The database starts while the files are read. If it fails, there is no point in reading on.
  const opening = services.database();
  const noDatabase = new AbortController();
  opening.catch((error) => noDatabase.abort(error));
  const signal = AbortSignal.any([context.signal, noDatabase.signal]);
  services.threads.start();
  const spill = new Spill(services.home);
  try {
    const read = await readInputs({ ...context, signal }, found, kind, spill);
    const summary = await withImportLock(context, target.dataset, async (session, dataset) => {
      const stored = await store(session, dataset, read);
      await storeRejects(session, dataset, read.files, context.signal);
      context.signal.throwIfAborted();
      return stored;
    });
    await maintainTables((await opening).db);
    return summary;
  } finally {
    await spill.close();
  }
}
