import { z } from 'zod';
import { MAX_LATEST_SAMPLES } from '../../analysis/motion/latest.ts';
import { DESIGN_LIMITS, LEARNERS, PRESETS } from '../../analysis/motion/presets.ts';
import { DEVICE_TYPES } from '../../core/motion.ts';
import { ACTIVITY_SPLITS, FOLDS } from '../../jobs/models/splits.ts';
import { type Answer, count, intWithin, notices, numeral, text } from './common.ts';
import { isReplacement, refuseTogether, share } from './models.ts';
import { trackChoice } from './track-choice.ts';

const preset = z.enum(PRESETS);
const split = z.enum(ACTIVITY_SPLITS);

const design = z.object({
  recipe: z.object({ preset, windowMs: z.number().optional(), maxGapMs: z.number().optional() }),
  learner: z.object({ kind: z.enum(LEARNERS), trees: z.number().optional(), maxDepth: z.number().optional() }),
  seed: z.number(),
});

const description = design
  .extend({
    activities: z.array(z.string()).describe('Those that it can detect.'),
    fits: z
      .object({
        hasGravity: z.boolean(),
        deviceTypes: z.array(z.enum(DEVICE_TYPES)),
        minRateHz: z.number(),
        maxRateHz: z.number(),
      })
      .describe('The accelerometer data that it has learned from.'),
    scores: z
      .object({ accuracy: z.number(), macroF1: z.number(), folds: count, participants: count })
      .nullable()
      .describe('Cross-validated on unseen participants of its training data. Null if not known.'),
  })
  .meta({ id: 'MotionModelDescription' });

export const motionModelList = z.object({
  models: z.array(
    z.object({
      name: z.string(),
      digest: z.string().describe('Tells one version of the model from the next.'),
      origin: z.enum(['shipped', 'trained', 'file']),
      description: description.nullable().describe('Null if this version cannot use the model.'),
      trainedOn: z.object({ dataset: z.string(), participants: count, samples: count }).nullable(),
    }),
  ),
});
export type MotionModelList = Answer<typeof motionModelList>;
export type MotionModel = MotionModelList['models'][number];

export const motionModelInUse = z.object({
  model: description
    .extend({ name: z.string() })
    .nullable()
    .describe('Null if the dataset has no activities, or their model has since been replaced or deleted.'),
});

function setting(name: keyof typeof DESIGN_LIMITS, meaning: string): z.ZodOptional<z.ZodInt> {
  return intWithin(DESIGN_LIMITS[name]).optional().describe(meaning);
}

const designRequest = z.object({
  preset: preset.optional().describe('The recipe. Default: "default".'),
  learner: z.enum(LEARNERS).optional().describe("Default: the preset's."),
  windowMs: setting('windowMs', 'For the preset "window". Default: 5000.'),
  maxGapMs: setting('maxGapMs', 'For the preset "window": a longer pause starts a new recording. Default: 100.'),
  trees: setting('trees', 'For a forest.'),
  maxDepth: setting('maxDepth', 'For a tree or a forest.'),
  seed: setting('seed', 'Default: 1.'),
});

const studyRequest = trackChoice.extend({
  ...designRequest.shape,
  activities: z.array(text).min(1).max(100).optional().describe('Only the samples with these labels.'),
});

export const motionTrainRequest = studyRequest.extend({
  model: text.describe('The name to store it under, in place of any model of that name.'),
  evaluate: z
    .boolean()
    .optional()
    .describe('Also cross-validate on unseen participants, and keep the scores in the model.'),
});
export type MotionTrainRequest = z.input<typeof motionTrainRequest>;

export const motionTrainingSummary = z.object({
  model: z.string(),
  dataset: z.string(),
  isReplacement,
  description,
  participants: count,
  samples: count.describe('Those with a label.'),
  examples: z.array(count).describe('For each of its activities: the windows learned from, with their variations.'),
  notices,
});
export type MotionTrainingSummary = Answer<typeof motionTrainingSummary>;

export const motionEvaluateRequest = studyRequest
  .extend({
    model: text
      .optional()
      .describe('Score this model. Without it, models are trained on some labels and scored on others.'),
    split: split.optional().describe('Default: participant. "random" is the published split, which flatters.'),
    folds: intWithin(FOLDS)
      .optional()
      .describe(`Default: ${FOLDS.default}, or one for each user if there are under 10.`),
  })
  .superRefine(refuseTogether([...designRequest.keyof().options, 'split', 'folds'].map((name) => [name, 'model'])));

export const motionEvaluation = z.object({
  dataset: z.string(),
  model: z.string().nullable().describe('Null if models were trained on the spot.'),
  split: split.nullable(),
  design,
  participants: count,
  participantsSeen: count
    .nullable()
    .describe('Those scored whose labels the model has learned from. Null if it keeps no record of that.'),
  windows: count,
  accuracy: z.number(),
  macroF1: z.number().describe('The mean F1 of the activities that occur as labels.'),
  coverage: share.describe('The share of the labelled samples that lie in a window. Null for a random split.'),
  activities: z.array(z.object({ activity: z.string(), windows: count, precision: share, recall: share, f1: share })),
  confusion: z
    .array(z.array(count))
    .describe('Windows by label, then by detected activity, in the order of "activities".'),
  folds: z.array(z.object({ windows: count, accuracy: share })),
  notices,
});
export type MotionEvaluation = Answer<typeof motionEvaluation>;

export const latestActivityQuery = z.object({
  participant: text,
  model: text.optional().describe('Default: the one that ships.'),
  samples: numeral(z.int().min(1).max(MAX_LATEST_SAMPLES))
    .optional()
    .describe('Default: 250, or as many as a window needs.'),
});

export const latestActivity = z.object({
  participant: z.string(),
  model: z.string(),
  activity: z.string().nullable(),
  confidence: share,
  problem: z.string().nullable().describe('Why there is no activity.'),
  samples: count.describe('Those that were looked at: none from before a gap.'),
  startMs: z.number(),
  endMs: z.number(),
});
