/** The threads' part in learning from labelled samples, and in scoring against them. */
import type { Rows } from '../../../analysis/learn/bins.ts';
import { type Classifier, fitClassifier, probabilitiesOf, type Share } from '../../../analysis/learn/classifier.ts';
import type { Examples } from '../../../analysis/learn/examples.ts';
import {
  type ActivityCounts,
  addActivityCounts,
  emptyActivityCounts,
} from '../../../analysis/motion/activity-counts.ts';
import { classifySamples, likeliest } from '../../../analysis/motion/classify.ts';
import {
  type ClassExamples,
  classExamplesOf,
  emptyWindowTally,
  tallyWindows,
  UNLABELLED,
  type WindowTally,
} from '../../../analysis/motion/labelled.ts';
import { type Design, type RecipeSettings, recipeOf } from '../../../analysis/motion/presets.ts';
import { samplesOf, sliceSamples } from '../../../analysis/motion/samples.ts';
import { judgeSamples } from '../../../analysis/motion/suitability.ts';
import { withTemporaryColumns } from '../../../core/column-memory.ts';
import { SAMPLE } from '../../../core/motion.ts';
import type { Table } from '../../../core/table.ts';
import type { StoredModel } from '../../../store/models.ts';
import { type Piece, segmentsOf } from '../segments.ts';
import { openModel } from './open-model.ts';

export interface LabelledPiece {
  readonly piece: Piece;
  /** A label that is not in it counts as none. */
  readonly classOfLabel: ReadonlyMap<string, number>;
}

/** The labels of a table by their index, and each row's index, or NaN. */
function labelsOf(table: Table): { texts: readonly string[]; values: Float64Array } {
  const { texts = [], values = new Float64Array(0) } = table.columns.get(SAMPLE.label) ?? {};
  return { texts, values };
}

function classesOf(table: Table, classOfLabel: ReadonlyMap<string, number>): Int16Array {
  const { texts, values } = labelsOf(table);
  const classOfText = texts.map((text) => classOfLabel.get(text) ?? UNLABELLED);
  const classes = new Int16Array(table.rows).fill(UNLABELLED);
  for (let row = 0; row < values.length; row++) if (values[row] >= 0) classes[row] = classOfText[values[row]];
  return classes;
}

function countLabelled(classes: Int16Array): number {
  let count = 0;
  for (let row = 0; row < classes.length; row++) if (classes[row] !== UNLABELLED) count++;
  return count;
}

/** How many samples have each label. */
export function countPieceLabels(piece: Piece): Map<string, number> {
  const samplesOfLabel = new Map<string, number>();
  withTemporaryColumns(() => {
    for (const table of segmentsOf(piece, [SAMPLE.time, SAMPLE.label])) {
      const { texts, values } = labelsOf(table);
      const counts = new Uint32Array(texts.length);
      for (let row = 0; row < values.length; row++) if (values[row] >= 0) counts[values[row]]++;
      for (const [index, text] of texts.entries()) {
        if (counts[index] > 0) samplesOfLabel.set(text, (samplesOfLabel.get(text) ?? 0) + counts[index]);
      }
    }
  });
  return samplesOfLabel;
}

/** `misfits` counts the labelled samples that are no use to learn from. */
export function extractPieceExamples({
  piece,
  classOfLabel,
  recipe,
}: LabelledPiece & { readonly recipe: RecipeSettings }): { examples: ClassExamples[]; misfits: ActivityCounts } {
  const examples: ClassExamples[] = [];
  const misfits = emptyActivityCounts();
  withTemporaryColumns(() => {
    for (const table of segmentsOf(piece)) {
      const [samples, classes] = [samplesOf(table), classesOf(table, classOfLabel)];
      for (const { start, end, misfit } of judgeSamples(samples, recipe.preset, piece.stream)) {
        const own = classes.subarray(start, end);
        if (misfit !== undefined) misfits[misfit] += countLabelled(own);
        else examples.push(...classExamplesOf(recipeOf(recipe), sliceSamples(samples, start, end), own));
      }
    }
  });
  return { examples, misfits };
}

export function fitActivityShare(task: { examples: Examples; design: Design; share: Share }): Classifier {
  return fitClassifier(task.examples, task.design.learner, task.design.seed, task.share);
}

/** Scores a model on windows that are cut as they would be without labels. */
export function scorePiece({ piece, classOfLabel, model: stored }: LabelledPiece & { readonly model: StoredModel }): {
  tally: WindowTally;
  misfits: ActivityCounts;
} {
  const model = openModel(stored);
  const tally = emptyWindowTally(model.activities.length);
  const misfits = emptyActivityCounts();
  withTemporaryColumns(() => {
    for (const table of segmentsOf(piece)) {
      const [samples, classes] = [samplesOf(table), classesOf(table, classOfLabel)];
      if (countLabelled(classes) === 0) continue;
      const classification = classifySamples(model, samples);
      tallyWindows(tally, classification, samples.timeMs, classes);
      addActivityCounts(misfits, classification.misfits);
    }
  });
  return { tally, misfits };
}

/** Scores a classifier on examples, as the published splits do. */
export function scoreExamples(task: { classifier: Classifier; rows: Rows; labels: Uint16Array }): WindowTally {
  const { classes } = task.classifier;
  const probabilities = probabilitiesOf(task.classifier, task.rows);
  const tally = emptyWindowTally(classes);
  for (const [row, label] of task.labels.entries())
    tally.cells[label * classes + likeliest(probabilities, classes, row)]++;
  return tally;
}
