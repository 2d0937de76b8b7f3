import { misfitNotices } from '../../../analysis/motion/activity-counts.ts';
import { type Design, type DesignRequest, designOf } from '../../../analysis/motion/presets.ts';
import { type ActivityScores, activityScoresOf } from '../../../analysis/motion/scores.ts';
import { UserError } from '../../../core/errors.ts';
import { sumOf } from '../../../core/sum.ts';
import { counted, formatCount, listed, quoted } from '../../../core/wording.ts';
import type { Session } from '../../../store/database.ts';
import type { Context } from '../../context.ts';
import type { ACTIVITY_SPLITS } from '../../models/splits.ts';
import { recordOf, trainedOn } from '../../models/training-record.ts';
import { asStage } from '../pieces.ts';
import { loadActivityModel } from './activity-models.ts';
import { gatherSections } from './fit-model.ts';
import {
  countClassified,
  type LabelChoice,
  type LabelledStreams,
  openForLearning,
  openForScoring,
  participantsOf,
  sourcesOf,
} from './labelled-streams.ts';
import { type Scoring, scoreRandomSplit, scoreStreams, scoreUnseenUsers } from './score-model.ts';

export interface ActivityEvaluateRequest extends LabelChoice, DesignRequest {
  /** Scores this model as it is, instead of training any. */
  readonly model?: string;
  readonly split?: (typeof ACTIVITY_SPLITS)[number];
  readonly folds?: number;
}

interface Outcome extends ActivityScores {
  readonly participants: number;
  /** The share of the labelled samples that lie in a window. Null for a random split, which cuts windows by label. */
  readonly coverage: number | null;
  readonly notices: readonly string[];
}

export interface ActivityEvaluation extends Outcome {
  readonly dataset: string;
  /** Null if models were trained on the spot; else `split` is null. */
  readonly model: string | null;
  readonly split: (typeof ACTIVITY_SPLITS)[number] | null;
  readonly design: Design;
  /** Those scored whose labels the model has learned from. Null if it keeps no record: shipped, or from a file. */
  readonly participantsSeen: number | null;
}

/** Fails if no window was scored. */
export function outcomeOf(study: LabelledStreams, scoring: Scoring): Outcome {
  const scores = activityScoresOf(scoring.folds, study.activities);
  const notices = [...misfitNotices(scoring.misfits, 'No label for'), ...scoring.notices];
  if (scores.windows === 0) {
    const causes = notices.length > 0 ? notices : ['There are too few labelled samples between gaps to fill one.'];
    throw new UserError('bad-input', ['No window could be scored.', ...causes].join(' '));
  }
  const coverage = sumOf(scoring.folds.map((fold) => fold.coveredSamples)) / countClassified(study, study.streams);
  return { participants: participantsOf(study.streams).length, ...scores, coverage, notices };
}

function seenNotice(name: string, seen: readonly string[] | null, scored: number): string {
  if (seen === null)
    return `${quoted(name)} keeps no record of whom it has learned from. If they are here, it scores too high.`;
  if (seen.length === 0) return `${quoted(name)} was trained on none of these participants.`;
  return (
    `Warning: ${quoted(name)} was trained on ${formatCount(seen.length)} of the ${counted(scored, 'participant')} scored ` +
    `(${listed(seen.map(quoted))}), so these scores are too high for new people. To cross-validate, name no model.`
  );
}

async function scoreModel(
  context: Context,
  session: Session,
  request: ActivityEvaluateRequest,
): Promise<ActivityEvaluation> {
  const model = await loadActivityModel(session.db, request.model);
  const { recipe, learner, seed, activities, fits } = await context.services.threads.run(
    'describeActivityModel',
    model,
  );
  const study = await openForScoring(context, session, request, activities);
  const outcome = outcomeOf(
    study,
    await scoreStreams(study, study.streams, { model, fits }, asStage(context, 'Scoring')),
  );
  const seen = recordOf(model.json)
    ? [...new Set(trainedOn(model.json, sourcesOf(study.streams)).map(({ name }) => name))]
    : null;
  return {
    dataset: request.dataset,
    model: model.name,
    split: null,
    design: { recipe, learner, seed },
    participantsSeen: seen?.length ?? null,
    ...outcome,
    // The page counts on this order.
    notices: [...study.notices, ...outcome.notices, seenNotice(model.name, seen, outcome.participants)],
  };
}

async function scoreDesign(
  context: Context,
  session: Session,
  request: ActivityEvaluateRequest,
): Promise<ActivityEvaluation> {
  const { dataset, split = 'participant', folds } = request;
  if (split === 'random' && folds !== undefined)
    throw new UserError('usage', '--folds belongs to --split participant.');
  const design = designOf(request);
  const study = await openForLearning(context, session, request);
  const { sections, notices } = await gatherSections(study, design);
  const isRandom = split === 'random';
  const scoring = await (isRandom
    ? scoreRandomSplit(study, sections, design)
    : scoreUnseenUsers(study, sections, design, folds));
  const outcome = outcomeOf(study, scoring);
  return {
    dataset,
    model: null,
    split,
    design,
    participantsSeen: isRandom ? participantsOf(study.streams).length : 0,
    ...outcome,
    coverage: isRandom ? null : outcome.coverage,
    notices: [...study.notices, ...notices, ...outcome.notices],
  };
}

/** Scores detected activities against a dataset's labels. Stores nothing. */
export async function evaluateActivities(
  context: Context,
  request: ActivityEvaluateRequest,
): Promise<ActivityEvaluation> {
  context.services.threads.start();
  const score = request.model === undefined ? scoreDesign : scoreModel;
  return (await context.services.database()).snapshot((session) => score(context, session, request));
}
