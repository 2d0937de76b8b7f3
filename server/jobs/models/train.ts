import { MODES, type Mode } from '../../analysis/diary/diary.ts';
import type { Examples } from '../../analysis/diary/modes/examples.ts';
import { parseModeModel } from '../../analysis/diary/modes/model.ts';
import { mapAhead, unlessAborted } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { sumOf } from '../../core/sum.ts';
import type { StoredModel } from '../../store/models.ts';
import { digestOfModel } from '../../store/models.ts';
import type { Context } from '../context.ts';
import type { TrackChoice } from '../tracks/track-batches.ts';
import { poolExamples } from './example-pool.ts';
import { inFold, type SplitTrack } from './folds.ts';
import { type LabelledStudy, pointsByMode, withLabelledStudy } from './labelled-study.ts';
import type { FoldExamples } from './learn-tracks.ts';
import { MODE_MODELS } from './load-model.ts';
import { checkModelName, storeModel } from './models.ts';
import { withRecord } from './training-record.ts';

export interface TrainRequest extends TrackChoice {
  readonly model: string;
}

export interface TrainingSummary {
  readonly model: string;
  readonly dataset: string;
  /** Whether it took the place of a model of that name. */
  readonly isReplacement: boolean;
  readonly participants: number;
  readonly points: number;
  readonly pointsByMode: Readonly<Record<Mode, number>>;
  readonly notices: readonly string[];
}

/** Twice what the learner takes, so that halving leaves it enough. */
const MAX_EXAMPLES = 300_000;
/** Each needs its own copy of the examples. */
const MAX_FITS_AT_ONCE = 4;

function gatherExamples(
  context: Context,
  study: LabelledStudy,
  tracks: readonly SplitTrack[],
): Promise<FoldExamples[]> {
  const { threads } = context.services;
  const batches = study.map('Features', tracks, (task) => threads.run('extractExamples', task, 'hand-over'));
  return poolExamples(batches, MAX_EXAMPLES);
}

/** Fitting is one long task, which an interruption does not wait for. */
function fit({ services, signal }: Context, examples: readonly Examples[]): Promise<string> {
  return unlessAborted(signal, () => services.threads.run('fitModel', examples));
}

function unlearnedModes(json: string): Mode[] {
  const { modes } = parseModeModel(json);
  return MODES.filter((mode) => !modes.includes(mode));
}

/** For each fold below `scoredFolds`, a model that has learned from all other folds. */
export async function trainWithoutFolds(
  context: Context,
  study: LabelledStudy,
  tracks: readonly SplitTrack[],
  scoredFolds: number,
): Promise<{ models: StoredModel[]; notices: string[] }> {
  const teaching = tracks.filter(({ parts }) => scoredFolds > 1 || parts[0].fold > 0);
  const examples = await gatherExamples(context, study, teaching);
  const fitWithout = async (fold: number): Promise<StoredModel> => {
    const others = examples.filter((section) => section.fold !== fold);
    const json = await fit(context, others).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      throw new UserError(
        error.kind,
        `Cannot train without the labels that are held out for testing. ${error.message}`,
      );
    });
    return { name: `fold ${fold + 1}`, json, digest: digestOfModel(json) };
  };
  const models: StoredModel[] = [];
  const atOnce = Math.min(context.services.threads.count, MAX_FITS_AT_ONCE);
  context.progress.update('Training', 0, scoredFolds);
  for await (const model of mapAhead(Array(scoredFolds).keys(), atOnce, fitWithout)) {
    context.progress.update('Training', models.push(model), scoredFolds);
  }
  const labelled = pointsByMode(tracks);
  const missed = [...new Set(models.flatMap(({ json }) => unlearnedModes(json)))].filter((mode) => labelled[mode] > 0);
  const notice = `A model had no trip by ${missed.join(' or ')} to learn from, and so gets all such points wrong.`;
  return { models, notices: missed.length > 0 ? [notice] : [] };
}

/** Trains a model on a dataset's labels, and stores it in place of any of that name. */
export async function train(context: Context, request: TrainRequest): Promise<TrainingSummary> {
  const { model, dataset } = request;
  checkModelName(model);
  const { tracks, notices, examples } = await withLabelledStudy(context, request, async (study) => {
    const whole = study.tracks.map((track) => inFold(track, 0));
    return { ...study, examples: await gatherExamples(context, study, whole) };
  });
  context.progress.waiting('Training');
  const json = await fit(context, examples);
  const byMode = pointsByMode(tracks);
  const points = sumOf(Object.values(byMode));
  const isReplacement = await storeModel(context, MODE_MODELS, model, withRecord(json, { dataset, points }, tracks));
  const unlearned = unlearnedModes(json);
  const notice = `No trip is labelled ${unlearned.join(' or ')}, so the model will never detect that.`;
  return {
    model,
    dataset,
    isReplacement,
    participants: tracks.length,
    points,
    pointsByMode: byMode,
    notices: unlearned.length > 0 ? [...notices, notice] : notices,
  };
}
