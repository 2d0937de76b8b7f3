/** The three ways to score: a given model, folds of participants, and a random split of the examples. */

import type { Examples } from '../../../analysis/learn/examples.ts';
import {
  type ActivityCounts,
  addActivityCounts,
  emptyActivityCounts,
} from '../../../analysis/motion/activity-counts.ts';
import { emptyWindowTally, type WindowTally } from '../../../analysis/motion/labelled.ts';
import { type Design, TRAITS } from '../../../analysis/motion/presets.ts';
import { addWindowTally } from '../../../analysis/motion/scores.ts';
import { type DataFit, sourceMisfitOf } from '../../../analysis/motion/suitability.ts';
import { mapAhead } from '../../../core/concurrency.ts';
import { UserError } from '../../../core/errors.ts';
import { Random } from '../../../core/random.ts';
import { counted, listed, quoted } from '../../../core/wording.ts';
import { digestOfModel, type StoredModel } from '../../../store/models.ts';
import { deal } from '../../models/folds.ts';
import { FOLDS } from '../../models/splits.ts';
import { mapPieces, type PieceOptions } from '../pieces.ts';
import { allocateExamples, examplesOf, fitModel, fitOnThreads, jsonOf, type Section } from './fit-model.ts';
import { countClassified, type LabelledStream, type LabelledStreams } from './labelled-streams.ts';

export interface Scoring {
  /** One for each model that was scored. */
  readonly folds: readonly WindowTally[];
  readonly misfits: ActivityCounts;
  readonly notices: readonly string[];
}

/** With fewer participants, each is a fold. */
const LEAVE_ONE_OUT_BELOW = 10;
/** The next model is fitted while one is scored. */
const FOLDS_AT_ONCE = 2;

export async function scoreStreams(
  { context, session, classOfLabel, activities }: LabelledStreams,
  streams: readonly LabelledStream[],
  { model, fits }: { readonly model: StoredModel; readonly fits: DataFit },
  options: PieceOptions,
): Promise<Scoring> {
  const { threads } = context.services;
  const total = emptyWindowTally(activities.length);
  const misfits = emptyActivityCounts();
  const fitting = streams.filter((stream) => {
    const misfit = sourceMisfitOf(stream, fits);
    if (misfit !== undefined) misfits[misfit] += stream.samples;
    return misfit === undefined;
  });
  const scored = mapPieces(
    session,
    threads,
    fitting,
    (piece) => threads.run('scorePiece', { piece, classOfLabel, model }, 'hand-over'),
    options,
  );
  for await (const part of scored) {
    addWindowTally(total, part.tally);
    addActivityCounts(misfits, part.misfits);
  }
  return { folds: [total], misfits, notices: [] };
}

/** The streams of each fold. A participant's are all in one. */
function planFolds(study: LabelledStreams, sections: readonly Section[], asked?: number): LabelledStream[][] {
  const samples = new Map<number, number>();
  for (const stream of study.streams) {
    samples.set(stream.participantId, (samples.get(stream.participantId) ?? 0) + countClassified(study, [stream]));
  }
  const teachers = new Set(sections.map(({ stream }) => stream.participantId)).size;
  if (teachers < 2) {
    throw new UserError(
      'bad-input',
      'There are labelled windows of only 1 participant, so none are left to test on. ' +
        'Use --split random, or --model default to score the shipped model.',
    );
  }
  if (asked !== undefined && asked > samples.size) {
    throw new UserError(
      'usage',
      `There are labels for only ${counted(samples.size, 'participant')}, too few for ${asked} folds.`,
    );
  }
  const folds = asked ?? (samples.size < LEAVE_ONE_OUT_BELOW ? samples.size : FOLDS.default);
  const foldOf = deal(samples, folds);
  return Array.from({ length: folds }, (_, fold) =>
    study.streams.filter((stream) => foldOf.get(stream.participantId) === fold),
  );
}

/** Scores every participant by a model that has learned from other participants only. */
export async function scoreUnseenUsers(
  study: LabelledStreams,
  sections: readonly Section[],
  design: Design,
  foldCount?: number,
): Promise<Scoring> {
  const { context, activities } = study;
  const plan = planFolds(study, sections, foldCount);
  const unlearned = new Set<string>();
  const fitWithout = async (
    streams: LabelledStream[],
  ): Promise<{ streams: LabelledStream[]; model: StoredModel; fits: DataFit }> => {
    const others = sections.filter((section) => !streams.some(({ id }) => id === section.stream.id));
    if (others.length === 0) throw new UserError('bad-input', 'One fold has all the windows. Use more --folds.');
    const learned = new Set(others.map(({ label }) => label));
    for (const { label } of sections) if (!learned.has(label)) unlearned.add(activities[label]);
    const parts = await fitModel(context, others, activities, design);
    const json = jsonOf(parts);
    return { streams, model: { name: 'fold', json, digest: digestOfModel(json) }, fits: parts.fits };
  };
  const folds: WindowTally[] = [];
  const misfits = emptyActivityCounts();
  context.progress.update('Training and scoring', 0, plan.length);
  for await (const { streams, ...model } of mapAhead(plan, FOLDS_AT_ONCE, fitWithout)) {
    const scoring = await scoreStreams(study, streams, model, { signal: context.signal });
    addActivityCounts(misfits, scoring.misfits);
    context.progress.update('Training and scoring', folds.push(...scoring.folds), plan.length);
  }
  const notice = `A model had no ${listed([...unlearned].map(quoted))} to learn from, and so gets all such windows wrong.`;
  return { folds, misfits, notices: unlearned.size > 0 ? [notice] : [] };
}

function pickExamples({ rows: { values, features }, labels, classes }: Examples, picked: Uint32Array): Examples {
  const examples = allocateExamples(picked.length, features, classes);
  for (const [at, row] of picked.entries()) {
    examples.rows.values.set(values.subarray(row * features, (row + 1) * features), at * features);
    examples.labels[at] = labels[row];
  }
  return examples;
}

/** Learns from the preset's share of the examples, drawn at random, and scores the others. */
export async function scoreRandomSplit(
  { context, activities }: LabelledStreams,
  sections: readonly Section[],
  design: Design,
): Promise<Scoring> {
  const all = examplesOf(sections, activities.length);
  const order = Uint32Array.from(all.labels.keys());
  const random = new Random(design.seed);
  for (let at = order.length - 1; at > 0; at--) {
    const other = random.below(at + 1);
    [order[at], order[other]] = [order[other], order[at]];
  }
  const learned = Math.floor(order.length * TRAITS[design.recipe.preset].trainingShare);
  context.progress.waiting('Training');
  const classifier = await fitOnThreads(context, pickExamples(all, order.subarray(0, learned)), design);
  const tally = await context.services.threads.run('scoreExamples', {
    classifier,
    ...pickExamples(all, order.subarray(learned)),
  });
  const notice =
    'Warning: a random split tests on the people and recordings that the model has learned from, in windows cut by ' +
    'their true label. It hides how much worse a model does on new people, which --split participant measures.';
  return { folds: [tally], misfits: emptyActivityCounts(), notices: [notice] };
}
