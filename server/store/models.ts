import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import type { Db } from './schema.ts';

/** Of travel modes, and of activities. */
export type ModelTable = 'models' | 'motion_models';

export interface StoredModel {
  readonly name: string;
  /** Tells one version of a model from the next. */
  readonly digest: string;
  readonly json: string;
}

export function digestOfModel(json: string): string {
  return createHash('sha256').update(json).digest('hex').slice(0, 16);
}

/** Takes the place of any model of that name. */
export async function saveModel(db: Db, table: ModelTable, name: string, json: string): Promise<void> {
  const version = { digest: digestOfModel(json), model: json };
  await db
    .insertInto(table)
    .values({ name, ...version })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ ...version, created_at: sql`now()` }))
    .execute();
}

export function findModel(db: Db, table: ModelTable, name: string): Promise<StoredModel | undefined> {
  return db.selectFrom(table).select(['name', 'digest', 'model as json']).where('name', '=', name).executeTakeFirst();
}

export function listModels(db: Db, table: ModelTable): Promise<{ name: string; digest: string; createdAt: Date }[]> {
  return db.selectFrom(table).select(['name', 'digest', 'created_at as createdAt']).orderBy('name').execute();
}

export async function deleteModel(db: Db, table: ModelTable, name: string): Promise<boolean> {
  return (await db.deleteFrom(table).where('name', '=', name).executeTakeFirst()).numDeletedRows > 0;
}
