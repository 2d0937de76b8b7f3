import { readFile } from 'node:fs/promises';
import { UserError } from '../../core/errors.ts';
import { packagePath } from '../../core/paths.ts';
import { listed, quoted } from '../../core/wording.ts';
import { digestOfModel, findModel, listModels, type ModelTable, type StoredModel } from '../../store/models.ts';
import type { Db } from '../../store/schema.ts';

/** The name of the model that ships with modetrail. No stored model can have it. */
export const DEFAULT_MODEL = 'default';

/** Where the models of one kind are kept. Each kind has its own names. */
export interface Shelf {
  readonly table: ModelTable;
  /** The shipped one, in the package's folder `models`. */
  readonly shippedFile: string;
  /** The command that lists them. */
  readonly command: string;
  readonly maxFileBytes: number;
  /** Checks a model, and gives it with nothing else in it. */
  bare(json: string): string;
}

export async function listModelNames(db: Db, { table }: Shelf): Promise<string[]> {
  return [DEFAULT_MODEL, ...(await listModels(db, table)).map(({ name }) => name)];
}

export async function takeModel(db: Db, shelf: Shelf, name: string): Promise<StoredModel> {
  if (name === DEFAULT_MODEL) {
    const json = await readFile(packagePath('models', shelf.shippedFile), 'utf8');
    return { name, json, digest: digestOfModel(json) };
  }
  const model = await findModel(db, shelf.table, name);
  if (model !== undefined) return model;
  const names = await listModelNames(db, shelf);
  throw new UserError('not-found', `There is no model ${quoted(name)}.`, `There are: ${listed(names)}.`);
}

/** Null if this version cannot use the model. */
export function ifUsable<Model>(parse: (json: string) => Model, json: string): Model | null {
  try {
    return parse(json);
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}
