import { type ActivityModel, type ModelParts, parseActivityModel } from '../../../analysis/motion/model.ts';
import type { StoredModel } from '../../../store/models.ts';
import { ifUsable } from '../../models/shelf.ts';
import { originOf, recordOf } from '../../models/training-record.ts';

export type ModelDescription = Omit<ModelParts, 'classifier'>;

export interface ActivityModelOverview {
  readonly name: string;
  readonly digest: string;
  readonly origin: 'shipped' | 'trained' | 'file';
  /** Null if this version cannot use the model. */
  readonly description: ModelDescription | null;
  readonly trainedOn: { readonly dataset: string; readonly participants: number; readonly samples: number } | null;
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

export function overviewOfActivityModel({ name, digest, json }: StoredModel): ActivityModelOverview {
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
