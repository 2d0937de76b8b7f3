import { z } from 'zod';
import { LEG_MODES, MODES } from '../../analysis/diary/diary.ts';
import { FOLDS, SPLITS } from '../../jobs/models/splits.ts';
import { type Answer, count, intWithin, notices, text } from './common.ts';
import { participantIds, trackChoice } from './track-choice.ts';

const mode = z.enum(MODES);
const split = z.enum(SPLITS);
export const isReplacement = z.boolean().describe('Whether it took the place of a model of that name.');

export const modelPath = z.object({ model: text.describe("The model's name.") });

export const modelList = z.object({
  models: z.array(
    z.object({
      name: z.string(),
      digest: z.string().describe('Tells one version of the model from the next.'),
      origin: z.enum(['shipped', 'trained', 'file']),
      modes: z.array(mode).nullable().describe('Those that it can detect. Null if this version cannot use the model.'),
      trainedOn: z.object({ dataset: z.string(), participants: count, points: count }).nullable(),
    }),
  ),
});
export type ModelList = Answer<typeof modelList>;
export type Model = ModelList['models'][number];

export const loadedModel = z.object({ isReplacement }).meta({ id: 'StoredModel' });

export const labelSources = z.object({
  hasLabelColumn: z.boolean().describe('Whether some imported file had a column of true modes.'),
  correctedParticipants: count.describe('Those with a corrected leg.'),
});
export type LabelSources = Answer<typeof labelSources>;

export const trainRequest = trackChoice.extend({
  model: text.describe('The name to store it under, in place of any model of that name.'),
});

export const trainingSummary = z.object({
  model: z.string(),
  dataset: z.string(),
  isReplacement,
  participants: count,
  points: count,
  pointsByMode: z.record(mode, count),
  notices,
});
export type TrainingSummary = Answer<typeof trainingSummary>;

/** A check that no pair of fields is given together. */
export function refuseTogether(
  pairs: readonly (readonly [string, string])[],
): (request: Record<string, unknown>, check: z.RefinementCtx) => void {
  return (request: Record<string, unknown>, check: z.RefinementCtx): void => {
    for (const [one, other] of pairs) {
      if (request[one] === undefined || request[other] === undefined) continue;
      check.addIssue({ code: 'custom', path: [one], message: `cannot be used with "${other}"` });
    }
  };
}

export const evaluateRequest = trackChoice
  .extend({
    model: text
      .optional()
      .describe('Score this model. Without it, models are trained on some labels and scored on others.'),
    folds: intWithin(FOLDS).optional().describe(`Default: ${FOLDS.default}, or fewer if need be.`),
    split: split.optional().describe('What a fold holds whole. Default: participant.'),
    test: participantIds.min(1).optional().describe('Score only these participants.'),
  })
  .superRefine(
    refuseTogether([
      ['folds', 'model'],
      ['folds', 'test'],
      ['split', 'model'],
      ['split', 'test'],
      ['test', 'participants'],
    ]),
  );

export const share = z.number().nullable().describe('From 0 to 1. Null where there is nothing to divide by.');
const accuracy = z.object({ accuracy: z.number(), accuracyByDistance: share }).meta({ id: 'Accuracy' });
const scores = accuracy.extend({
  points: count,
  macroF1: z.number().describe('The mean F1 of the modes that occur as labels.'),
  walkBikeVehicle: accuracy,
  walkingOrNot: accuracy,
  modes: z.record(mode, z.object({ points: count, precision: share, recall: share, f1: share })),
  confusion: z.record(mode, z.record(z.enum(LEG_MODES), count)).describe('Points by label, then by detected mode.'),
});

export const evaluation = scores.extend({
  dataset: z.string(),
  model: z.string().nullable().describe('Null if models were trained on the spot.'),
  split: split.nullable(),
  participants: count,
  participantsSeen: count
    .nullable()
    .describe('Those scored whose labels the model has learned from. Null if it keeps no record of that.'),
  folds: z.array(accuracy.extend({ points: count })),
  speedBins: scores.extend({ limitsKmh: z.array(z.number()) }).describe('A baseline that goes by mean speed alone.'),
  rules: accuracy
    .extend({ kept: z.object({ points: count, rules: accuracy, model: accuracy }) })
    .describe('Walking or not, on all points and on those that the rules keep.'),
  notices,
});
export type Evaluation = Answer<typeof evaluation>;
