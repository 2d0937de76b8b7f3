import type { KnownScores } from '../../../analysis/motion/model.ts';
import { type Design, type DesignRequest, designOf } from '../../../analysis/motion/presets.ts';
import { sumOf } from '../../../core/sum.ts';
import type { Context } from '../../context.ts';
import { checkModelName, storeModel } from '../../models/models.ts';
import { withRecord } from '../../models/training-record.ts';
import { ACTIVITY_MODELS } from './activity-models.ts';
import { outcomeOf } from './evaluate.ts';
import { countRows, fitModel, gatherSections, jsonOf, type Section } from './fit-model.ts';
import {
  countClassified,
  type LabelChoice,
  type LabelledStreams,
  openForLearning,
  participantsOf,
  sourcesOf,
} from './labelled-streams.ts';
import { describeModel, type ModelDescription } from './open-model.ts';
import { scoreUnseenUsers } from './score-model.ts';

export interface ActivityTrainRequest extends LabelChoice, DesignRequest {
  readonly model: string;
  /** Also cross-validates on unseen participants, and keeps the scores in the model. */
  readonly evaluate?: boolean;
}

export interface ActivityTraining {
  readonly model: string;
  readonly dataset: string;
  /** Whether it took the place of a model of that name. */
  readonly isReplacement: boolean;
  readonly description: ModelDescription;
  readonly participants: number;
  readonly samples: number;
  /** For each of the model's activities: its windows, and any variations that the recipe makes of them. */
  readonly examples: readonly number[];
  readonly notices: readonly string[];
}

async function crossValidate(
  study: LabelledStreams,
  sections: readonly Section[],
  design: Design,
): Promise<KnownScores> {
  const { accuracy, macroF1, folds, participants } = outcomeOf(study, await scoreUnseenUsers(study, sections, design));
  return { accuracy, macroF1, folds: folds.length, participants };
}

/** Trains a model on a dataset's labelled samples, and stores it in place of any of that name. */
export async function trainActivities(context: Context, request: ActivityTrainRequest): Promise<ActivityTraining> {
  const { model, dataset } = request;
  checkModelName(model);
  const design = designOf(request);
  context.services.threads.start();
  const { study, sections, notices, scores } = await (await context.services.database()).snapshot(async (session) => {
    const study = await openForLearning(context, session, request);
    const gathered = await gatherSections(study, design);
    return {
      study,
      ...gathered,
      scores: request.evaluate ? await crossValidate(study, gathered.sections, design) : null,
    };
  });
  // An activity with no window cannot be detected, so the model does not claim it.
  const labels = [...new Set(sections.map(({ label }) => label))].sort((a, b) => a - b);
  const activities = labels.map((label) => study.activities[label]);
  const renumbered = sections.map((section) => ({ ...section, label: labels.indexOf(section.label) }));
  context.progress.waiting('Training');
  const parts = { ...(await fitModel(context, renumbered, activities, design)), scores };
  const samples = countClassified(study, study.streams);
  const participants = participantsOf(study.streams).length;
  const json = withRecord(jsonOf(parts), { dataset, points: samples, participants }, sourcesOf(study.streams));
  return {
    model,
    dataset,
    isReplacement: await storeModel(context, ACTIVITY_MODELS, model, json),
    description: describeModel(parts),
    participants,
    samples,
    examples: labels.map((label) => sumOf(sections.filter((section) => section.label === label).map(countRows))),
    notices: [...study.notices, ...notices],
  };
}
