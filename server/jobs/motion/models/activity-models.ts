/** The stored models of activities, which all datasets share. */
import {
  type ActivityModel,
  type ModelParts,
  parseActivityModel,
  serialiseActivityModel,
} from '../../../analysis/motion/model.ts';
import { getDataset } from '../../../store/datasets.ts';
import type { StoredModel } from '../../../store/models.ts';
import { findLastCompleteRun } from '../../../store/runs.ts';
import type { Db } from '../../../store/schema.ts';
import type { Context } from '../../context.ts';
import { DEFAULT_MODEL, ifUsable, listModelNames, type Shelf, takeModel } from '../../models/shelf.ts';
import { originOf, recordOf } from '../../models/training-record.ts';

export const ACTIVITY_MODELS: Shelf = {
  table: 'motion_models',
  shippedFile: 'activities.json',
  command: 'modetrail motion models',
  maxFileBytes: 128 << 20,
  bare: (json: string): string => serialiseActivityModel(parseActivityModel(json)),
};

export type ModelDescription = Omit<ModelParts, 'classifier'>;

export interface ActivityModelOverview {
  readonly name: string;
  readonly digest: string;
  readonly origin: 'shipped' | 'trained' | 'file';
  /** Null if this version cannot use the model. */
  readonly description: ModelDescription | null;
  readonly trainedOn: { readonly dataset: string; readonly participants: number; readonly samples: number } | null;
}

/** What a run of the method `activities` keeps. */
export interface ActivityRunParameters {
  readonly model: string;
  readonly modelDigest: string;
}

export function loadActivityModel(db: Db, name: string = DEFAULT_MODEL): Promise<StoredModel> {
  return takeModel(db, ACTIVITY_MODELS, name);
}

let lastOpened: { readonly digest: string; readonly model: ActivityModel } | undefined;

/** A thread parses a model once for all the pieces that it labels. */
export function openModel({ digest, json }: StoredModel): ActivityModel {
  if (lastOpened?.digest !== digest) lastOpened = { digest, model: parseActivityModel(json) };
  return lastOpened.model;
}

export function describeModel({ recipe, learner, seed, activities, fits, scores }: ModelParts): ModelDescription {
  return { recipe, learner, seed, activities, fits, scores };
}

export function overviewOf({ name, digest, json }: StoredModel): ActivityModelOverview {
  const model = ifUsable(parseActivityModel, json);
  const record = recordOf(json);
  return {
    name,
    digest,
    origin: originOf(name, record),
    description: model && describeModel(model),
    trainedOn: record
      ? { dataset: record.dataset, participants: record.participants ?? record.tracks.length, samples: record.points }
      : null,
  };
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
