import { z } from 'zod';
import { DEVICE_TYPES, SENSORS } from '../../core/motion.ts';
import {
  GRAVITY_CHOICES,
  INFERABLE,
  MAX_RATE_HZ,
  MIN_RATE_HZ,
  MOTION_FORMATS,
  MOTION_ROLES,
  MOTION_UNITS,
  SIGN_CHOICES,
  TIME_UNITS,
} from '../../core/motion-options.ts';
import { type Answer, count, notices, text } from './common.ts';
import { readOptions, uploadPreview } from './imports.ts';

const motionRole = z.enum(MOTION_ROLES);
export type MotionRole = Answer<typeof motionRole>;

export const motionOptions = readOptions
  .pick({ timeZone: true, dateOrder: true, start: true, encoding: true, strict: true })
  .extend({
    columns: z
      .partialRecord(motionRole, text)
      .optional()
      .describe('For each role a header, a number from 1, or "none".'),
    participant: text.optional().describe('Whose samples they are, if no column says.'),
    sensor: z.enum(SENSORS).optional().describe('Of columns named only x, y and z.'),
    deviceType: z.enum(DEVICE_TYPES).optional(),
    units: z.enum(MOTION_UNITS).optional().describe('Of x, y and z. They hold for the sensor that they fit.'),
    gravity: z.enum(GRAVITY_CHOICES).optional(),
    signs: z.enum(SIGN_CHOICES).optional().describe('Whose signs the accelerations have.'),
    timeUnit: z.enum(TIME_UNITS).optional().describe('Of times that are numbers.'),
    rateHz: z
      .number()
      .min(MIN_RATE_HZ)
      .max(MAX_RATE_HZ)
      .optional()
      .describe('Samples a second, of files with no times.'),
  })
  .meta({ id: 'MotionOptions' });
export type MotionOptions = Answer<typeof motionOptions>;

const motionLayout = z
  .object({
    files: count,
    firstFile: z.string(),
    format: z.enum(MOTION_FORMATS),
    columns: z.partialRecord(motionRole, z.string()).describe('The header of the column in each role.'),
    sensor: z.enum(SENSORS),
    deviceType: z.enum(DEVICE_TYPES),
    units: z.enum(MOTION_UNITS).describe('As the files have them.'),
    hasGravity: z.boolean(),
    isGravityAdded: z.boolean().describe('Gravity stood in other columns or in another file.'),
    signs: z.enum(SIGN_CHOICES),
    timeUnit: z.enum(TIME_UNITS).nullable().describe('Null for written times, and for files with none.'),
    hasDates: z.boolean().describe('False if the times count from an unknown moment.'),
    rateHz: z.number().nullable().describe('The usual number of samples a second.'),
    inferred: z.array(z.enum(INFERABLE)).describe('What only the values showed.'),
  })
  .meta({ id: 'MotionLayout' });

const sample = z.object({
  participant: z.string(),
  timeMs: z.number(),
  x: z.number(),
  y: z.number(),
  z: z.number(),
  label: z.string().nullable(),
});

const motionLayoutPreview = motionLayout.extend({
  headers: z.array(z.string()).describe('Of all the columns of the first file.'),
  samples: z.array(sample).describe('Its first samples as they would be stored, in m/s² or rad/s.'),
  rejects: z.array(z.object({ line: z.int(), reason: z.string() })).describe('The first bad rows at its start.'),
  notices,
});
export type MotionLayoutPreview = Answer<typeof motionLayoutPreview>;

export const motionPreview = uploadPreview.extend({
  layouts: z.array(motionLayoutPreview).describe('One for each sensor of the files that are read alike.'),
  problems: uploadPreview.shape.problems.describe('Of the options, and of files that cannot be read.'),
});
export type MotionPreview = Answer<typeof motionPreview>;

export const motionImportResult = z.object({
  files: count,
  samplesAdded: count,
  repeats: count,
  rejects: count,
  participants: count,
  streams: count,
  firstParticipant: z.string(),
  layouts: z.array(motionLayout),
  isAnalysed: z.boolean().describe('False if the analysis was cancelled or failed. The samples are stored either way.'),
  notices,
});
export type MotionImportResult = Answer<typeof motionImportResult>;

export const motionSummary = z.object({
  rows: z
    .array(z.record(z.string(), z.union([z.string(), z.number(), z.null()])))
    .describe('With the columns of the table `motion-summary`.'),
  notices,
});
