import { SPEED_BIN_LIMITS_KMH } from '../../analysis/diary/baselines.ts';
import { type Accuracy, addTally, emptyTally, type Scores, scoresOf } from '../../analysis/diary/scores.ts';
import { counted, formatCount, quoted } from '../../core/wording.ts';
import type { StoredModel } from '../../store/models.ts';
import type { Context } from '../context.ts';
import type { TrackChoice } from '../tracks/track-batches.ts';
import { inFold, planFolds, type SplitRequest, type SplitTrack } from './folds.ts';
import { type LabelledStudy, withLabelledStudy } from './labelled-study.ts';
import { loadModel } from './load-model.ts';
import type { Split } from './splits.ts';
import { trainWithoutFolds } from './train.ts';
import { recordOf, trainedOn } from './training-record.ts';

export interface EvaluateRequest extends TrackChoice, SplitRequest {
  /** Scores this model as it is, instead of training any. */
  readonly model?: string;
}

interface Comparison extends Scores {
  readonly participants: number;
  readonly folds: readonly (Accuracy & { readonly points: number })[];
  readonly speedBins: Scores & { readonly limitsKmh: readonly number[] };
  /** Walking or not. */
  readonly rules: Accuracy & {
    /** The same question on only the points that the rules keep. */
    readonly kept: { readonly points: number; readonly rules: Accuracy; readonly model: Accuracy };
  };
}

export interface Evaluation extends Comparison {
  readonly dataset: string;
  /** Null if models were trained on the spot; else `split` is null. */
  readonly model: string | null;
  readonly split: Split | null;
  /** Those scored whose labels the model has learned from. Null if it keeps no record: shipped, or from a file. */
  readonly participantsSeen: number | null;
  readonly notices: readonly string[];
}

async function compare(
  { services: { threads } }: Context,
  study: LabelledStudy,
  tracks: readonly SplitTrack[],
  models: readonly StoredModel[],
): Promise<Comparison> {
  const [model, speedBins, rules, modelOnKept, rulesOnKept] = Array.from({ length: 5 }, emptyTally);
  const others = { speedBins, rules, modelOnKept, rulesOnKept };
  const folds = models.map(emptyTally);
  const batches = study.map('Scoring', tracks, (task) => threads.run('scoreTracks', { ...task, models }, 'hand-over'));
  for await (const batch of batches) {
    for (const [fold, tally] of batch.model.entries()) addTally(folds[fold], tally);
    for (const [name, total] of Object.entries(others)) addTally(total, batch[name as keyof typeof others]);
  }
  for (const fold of folds) addTally(model, fold);
  const kept = scoresOf(rulesOnKept);
  return {
    participants: tracks.length,
    ...scoresOf(model),
    folds: folds
      .map(scoresOf)
      .map(({ points, accuracy, accuracyByDistance }) => ({ points, accuracy, accuracyByDistance })),
    speedBins: { limitsKmh: SPEED_BIN_LIMITS_KMH, ...scoresOf(speedBins) },
    rules: {
      ...scoresOf(rules).walkingOrNot,
      kept: { points: kept.points, rules: kept.walkingOrNot, model: scoresOf(modelOnKept).walkingOrNot },
    },
  };
}

async function scoreModel(context: Context, request: EvaluateRequest, name: string): Promise<Evaluation> {
  const model = await loadModel((await context.services.database()).db, name);
  const choice = { ...request, participants: request.test ?? request.participants };
  return withLabelledStudy(context, choice, async (study) => {
    const tracks = study.tracks.map((track) => inFold(track, 0));
    const seen = trainedOn(model.json, tracks).length;
    const warning =
      `Warning: ${quoted(name)} was trained on ${formatCount(seen)} of the ${counted(tracks.length, 'participant')} scored, ` +
      'so these scores are too high for new people. To cross-validate, name no model.';
    const notices = [...study.notices, ...(seen > 0 ? [warning] : [])];
    return {
      dataset: request.dataset,
      model: name,
      split: null,
      participantsSeen: recordOf(model.json) === undefined ? null : seen,
      ...(await compare(context, study, tracks, [model])),
      notices,
    };
  });
}

const SAME_PEOPLE = 'Split by day, the models are scored on people whom they know. Expect less for new people.';

function crossValidate(context: Context, request: EvaluateRequest): Promise<Evaluation> {
  return withLabelledStudy(context, request, async (study) => {
    const { dataset, split = 'participant' } = request;
    const { tracks, scoredFolds } = planFolds(study.tracks, request);
    const { models, notices } = await trainWithoutFolds(context, study, tracks, scoredFolds);
    const scored = tracks.filter(({ parts }) => parts[0].fold < scoredFolds);
    return {
      dataset,
      model: null,
      split,
      participantsSeen: scored.filter(({ parts }) => parts.length > 1).length,
      ...(await compare(context, study, scored, models)),
      notices: [...study.notices, ...notices, ...(split === 'day' ? [SAME_PEOPLE] : [])],
    };
  });
}

/** Scores modes on every labelled point, through the diary as `analyse` makes it by default. Stores nothing. */
export function evaluate(context: Context, request: EvaluateRequest): Promise<Evaluation> {
  return request.model === undefined ? crossValidate(context, request) : scoreModel(context, request, request.model);
}
