/** The stored models of activities, which all datasets share. */

import { parseActivityModel, serialiseActivityModel } from '../../../analysis/motion/model.ts';
import { getDataset } from '../../../store/datasets.ts';
import type { StoredModel } from '../../../store/models.ts';
import { findLastCompleteRun } from '../../../store/runs.ts';
import type { Db } from '../../../store/schema.ts';
import type { Context } from '../../context.ts';
import { DEFAULT_MODEL, listModelNames, type Shelf, takeModel } from '../../models/shelf.ts';
import type { ActivityModelOverview, ModelDescription } from './open-model.ts';

export const ACTIVITY_MODELS: Shelf = {
  table: 'motion_models',
  shippedFile: 'activities.json',
  command: 'modetrail motion models',
  maxFileBytes: 128 << 20,
  bare: (json: string): string => serialiseActivityModel(parseActivityModel(json)),
};

/** What a run of the method `activities` keeps. */
export interface ActivityRunParameters {
  readonly model: string;
  readonly modelDigest: string;
}

export function loadActivityModel(db: Db, name: string = DEFAULT_MODEL): Promise<StoredModel> {
  return takeModel(db, ACTIVITY_MODELS, name);
}

export async function listActivityModels({ services }: Context): Promise<ActivityModelOverview[]> {
  return (await services.database()).snapshot(async ({ db }) => {
    const overviews: ActivityModelOverview[] = [];
    for (const name of await listModelNames(db, ACTIVITY_MODELS)) {
      overviews.push(await services.pageThreads.run('overviewOfActivityModel', await loadActivityModel(db, name)));
    }
    return overviews;
  });
}

/** The model that gave a dataset's activities. Null if there are none, or if it has since been replaced or deleted. */
export async function findModelInUse(
  { services }: Context,
  dataset: string,
): Promise<(ModelDescription & { name: string }) | null> {
  const stored = await (await services.database()).snapshot(async ({ db }) => {
    const run = await findLastCompleteRun(db, (await getDataset(db, dataset)).id, 'activities');
    if (run === undefined) return undefined;
    const { model: name, modelDigest } = run.parameters as ActivityRunParameters;
    if (!(await listModelNames(db, ACTIVITY_MODELS)).includes(name)) return undefined;
    const model = await loadActivityModel(db, name);
    return model.digest === modelDigest ? model : undefined;
  });
  if (stored === undefined) return null;
  const { name, description } = await services.pageThreads.run('overviewOfActivityModel', stored);
  return description && { name, ...description };
}
