/** The stored models, which all datasets share. */
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { Mode } from '../../analysis/diary/diary.ts';
import { parseModeModel, serialiseModeModel } from '../../analysis/diary/modes/model.ts';
import { causeOf, UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { overLimit } from '../../formats/limits.ts';
import { replaceFile } from '../../formats/output/replace-file.ts';
import * as store from '../../store/models.ts';
import type { Context } from '../context.ts';
import { DEFAULT_MODEL, loadModel } from '../diary/load-model.ts';
import { recordOf } from './training-record.ts';

export interface ModelOverview {
  readonly name: string;
  readonly digest: string;
  readonly origin: 'shipped' | 'trained' | 'file';
  /** The modes that it can detect. Null if this version cannot use the model. */
  readonly modes: readonly Mode[] | null;
  readonly trainedOn: { readonly dataset: string; readonly participants: number; readonly points: number } | null;
}

const MAX_FILE_BYTES = 32 << 20;

/** Fails unless a user may store or delete a model of this name. */
export function checkModelName(name: string): void {
  if (name === DEFAULT_MODEL) {
    throw new UserError('usage', `${quoted(name)} is the shipped model, which cannot be replaced or deleted.`);
  }
  if (/^[^\p{C}/\\]{1,100}$/u.test(name) && name === name.trim()) return;
  throw new UserError('usage', `${quoted(name)} cannot name a model. Use 1 to 100 printable characters, and no slash.`);
}

/** True if it took the place of another. */
export async function storeModel({ services }: Context, name: string, json: string): Promise<boolean> {
  const { db } = await services.database();
  const before = await store.findModel(db, name);
  await store.saveModel(db, name, json);
  return before !== undefined;
}

function usableModes(json: string): readonly Mode[] | null {
  try {
    return parseModeModel(json).modes;
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}

export async function listModels({ services }: Context): Promise<ModelOverview[]> {
  return (await services.database()).snapshot(async ({ db }) => {
    const overviews: ModelOverview[] = [];
    for (const name of [DEFAULT_MODEL, ...(await store.listModels(db)).map((model) => model.name)]) {
      const { digest, json } = await loadModel(db, name);
      const record = recordOf(json);
      overviews.push({
        name,
        digest,
        origin: name === DEFAULT_MODEL ? 'shipped' : record === undefined ? 'file' : 'trained',
        modes: usableModes(json),
        trainedOn: record
          ? { dataset: record.dataset, participants: record.tracks.length, points: record.points }
          : null,
      });
    }
    return overviews;
  });
}

/** Checked, and with nothing in it but the model. */
function bareModel(json: string): string {
  return serialiseModeModel(parseModeModel(json));
}

/** What a file of the model holds. */
export async function modelFileBytes({ services }: Context, name: string): Promise<Readable> {
  const { json } = await loadModel((await services.database()).db, name);
  return Readable.from([Buffer.from(bareModel(json))]);
}

export async function saveModelFile(context: Context, name: string, path: string): Promise<void> {
  await replaceFile(path, await modelFileBytes(context, name));
}

async function readModel(bytes: AsyncIterable<Uint8Array>, source: string): Promise<string> {
  try {
    const parts: Uint8Array[] = [];
    let length = 0;
    for await (const part of bytes) {
      length += part.length;
      if (length > MAX_FILE_BYTES) throw overLimit('it is longer', MAX_FILE_BYTES, 'bytes');
      parts.push(part);
    }
    return bareModel(Buffer.concat(parts).toString());
  } catch (error) {
    const cause = error instanceof UserError ? error.message : `${causeOf(error)}.`;
    throw new UserError('bad-input', `Cannot load ${source}: ${cause}`);
  }
}

/** True if it took the place of another. */
export async function loadModelFile(context: Context, path: string, name: string): Promise<boolean> {
  checkModelName(name);
  return storeModel(context, name, await readModel(createReadStream(path), path));
}

/** The same for a file that is uploaded. */
export async function loadModelBytes(
  context: Context,
  bytes: AsyncIterable<Uint8Array>,
  name: string,
): Promise<boolean> {
  checkModelName(name);
  return storeModel(context, name, await readModel(bytes, 'the file'));
}

export async function deleteModel({ services }: Context, name: string): Promise<void> {
  checkModelName(name);
  if (await store.deleteModel((await services.database()).db, name)) return;
  throw new UserError('not-found', `There is no model ${quoted(name)}. "modetrail models" lists them.`);
}
