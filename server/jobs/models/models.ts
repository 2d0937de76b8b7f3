/** The stored models, which all datasets share. */
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { Mode } from '../../analysis/diary/diary.ts';
import { parseModeModel } from '../../analysis/diary/modes/model.ts';
import { causeOf, UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { overLimit } from '../../formats/limits.ts';
import { replaceFile } from '../../formats/output/replace-file.ts';
import * as store from '../../store/models.ts';
import type { Context } from '../context.ts';
import { loadModel, MODE_MODELS } from './load-model.ts';
import { DEFAULT_MODEL, ifUsable, listModelNames, type Shelf, takeModel } from './shelf.ts';
import { originOf, recordOf } from './training-record.ts';

export interface ModelOverview {
  readonly name: string;
  readonly digest: string;
  readonly origin: 'shipped' | 'trained' | 'file';
  /** The modes that it can detect. Null if this version cannot use the model. */
  readonly modes: readonly Mode[] | null;
  readonly trainedOn: { readonly dataset: string; readonly participants: number; readonly points: number } | null;
}

/** Fails unless a user may store or delete a model of this name. */
export function checkModelName(name: string): void {
  if (name === DEFAULT_MODEL) {
    throw new UserError('usage', `${quoted(name)} is the shipped model, which cannot be replaced or deleted.`);
  }
  if (/^[^\p{C}/\\]{1,100}$/u.test(name) && name === name.trim()) return;
  throw new UserError('usage', `${quoted(name)} cannot name a model. Use 1 to 100 printable characters, and no slash.`);
}

/** True if it took the place of another. */
export async function storeModel({ services }: Context, shelf: Shelf, name: string, json: string): Promise<boolean> {
  const { db } = await services.database();
  const before = await store.findModel(db, shelf.table, name);
  await store.saveModel(db, shelf.table, name, json);
  return before !== undefined;
}

export async function listModels({ services }: Context): Promise<ModelOverview[]> {
  return (await services.database()).snapshot(async ({ db }) => {
    const overviews: ModelOverview[] = [];
    for (const name of await listModelNames(db, MODE_MODELS)) {
      const { digest, json } = await loadModel(db, name);
      const record = recordOf(json);
      overviews.push({
        name,
        digest,
        origin: originOf(name, record),
        modes: ifUsable(parseModeModel, json)?.modes ?? null,
        trainedOn: record
          ? { dataset: record.dataset, participants: record.tracks.length, points: record.points }
          : null,
      });
    }
    return overviews;
  });
}

/** What a file of the model holds. */
export async function modelFileBytes({ services }: Context, shelf: Shelf, name: string): Promise<Readable> {
  const { json } = await takeModel((await services.database()).db, shelf, name);
  return Readable.from([Buffer.from(shelf.bare(json))]);
}

export async function saveModelFile(context: Context, shelf: Shelf, name: string, path: string): Promise<void> {
  await replaceFile(path, await modelFileBytes(context, shelf, name));
}

async function readModel(shelf: Shelf, bytes: AsyncIterable<Uint8Array>, source: string): Promise<string> {
  try {
    const parts: Uint8Array[] = [];
    let length = 0;
    for await (const part of bytes) {
      length += part.length;
      if (length > shelf.maxFileBytes) throw overLimit('it is longer', shelf.maxFileBytes, 'bytes');
      parts.push(part);
    }
    return shelf.bare(Buffer.concat(parts).toString());
  } catch (error) {
    const cause = error instanceof UserError ? error.message : `${causeOf(error)}.`;
    throw new UserError('bad-input', `Cannot load ${source}: ${cause}`);
  }
}

/** True if it took the place of another. */
export async function loadModelFile(context: Context, shelf: Shelf, path: string, name: string): Promise<boolean> {
  checkModelName(name);
  return storeModel(context, shelf, name, await readModel(shelf, createReadStream(path), path));
}

/** The same for a file that is uploaded. */
export async function loadModelBytes(
  context: Context,
  shelf: Shelf,
  bytes: AsyncIterable<Uint8Array>,
  name: string,
): Promise<boolean> {
  checkModelName(name);
  return storeModel(context, shelf, name, await readModel(shelf, bytes, 'the file'));
}

export async function deleteModel({ services }: Context, shelf: Shelf, name: string): Promise<void> {
  checkModelName(name);
  if (await store.deleteModel((await services.database()).db, shelf.table, name)) return;
  throw new UserError('not-found', `There is no model ${quoted(name)}. "${shelf.command}" lists them.`);
}
