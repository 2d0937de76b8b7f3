import type { Db } from './schema.ts';

export interface ListedTrack {
  readonly id: number;
  readonly name: string;
  readonly hasSteps: boolean;
  readonly points: number;
  readonly firstMs: number;
}

/** Every participant of a dataset who has points, in order of name. */
export function listTracks(db: Db, datasetId: number): Promise<ListedTrack[]> {
  return db
    .selectFrom('participants')
    .select(['id', 'name', 'has_steps as hasSteps', 'points', 'first_ms as firstMs'])
    .where('dataset_id', '=', datasetId)
    .where('points', '>', 0)
    .orderBy('name')
    .execute();
}
