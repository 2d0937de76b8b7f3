import { z } from 'zod';
import { ROLES } from '../../formats/points/role-list.ts';
import { type Answer, count, notices, text, texts, total } from './common.ts';

const role = z.enum(ROLES);
export type Role = Answer<typeof role>;

const namedColumns = z.partialRecord(role, text).describe('For each role a header, a number from 1, or "none".');

const plainOptions = {
  timeZone: text.optional().describe('The zone of times that name none.'),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional().describe('How to read dates like 03/04/2024.'),
  start: text.optional().describe('The moment that relative times count from.'),
  steps: z.enum(['total', 'per-row']).optional().describe('What the step column counts.'),
  encoding: text.optional().describe('The code page of files that are not Unicode.'),
};

export const readOptions = z.strictObject({
  ...plainOptions,
  columns: namedColumns.optional(),
  layoutColumns: z
    .record(z.string().regex(/^[\da-f]{16}$/), namedColumns)
    .optional()
    .describe("Columns for the files of one layout alone, by the layout's id in the preview."),
  keep: z.array(text).max(1000).optional().describe('Headers of columns to carry through to the exports.'),
  leaveOut: z.array(text).max(1000).optional().describe('Names of files, and ids of layouts, as in the preview.'),
  strict: z.boolean().optional().describe('Fail at the first bad row.'),
});
export type ReadOptions = Answer<typeof readOptions>;

const ROLE_AND_HEADER = new RegExp(`^(${ROLES.join('|')})=.`, 's');

export const fileQuery = z.object({
  filename: text
    .min(1)
    .default('upload.csv')
    .describe('Names the participant if no column does, and the file in rejects.'),
  ...plainOptions,
  column: texts
    .refine(
      (all) => all.every((one) => ROLE_AND_HEADER.test(one)),
      `must be ROLE=HEADER, with a role among ${ROLES.join(', ')}`,
    )
    .optional()
    .describe('ROLE=HEADER; repeatable.'),
  keep: texts.optional().describe('The header of a column to carry through to the exports; repeatable.'),
  strict: z.stringbool().optional().describe('Fail at the first bad row.'),
});

export const uploadPath = z.object({ upload: text.describe("The upload's id.") });
export const newUpload = z.object({ upload: z.string().describe('Its id.') });
export type NewUpload = Answer<typeof newUpload>;

const problem = z
  .object({
    file: z.string().optional(),
    message: z.string(),
    outcome: z
      .enum(['fails', 'may-fail', 'passed-over'])
      .describe('What an import would do. With `may-fail`, the rest of the file could still settle it.'),
  })
  .meta({ id: 'Problem' });
export type Problem = Answer<typeof problem>;

const layoutPreview = z.object({
  id: z.string(),
  files: count,
  firstFile: z.string(),
  columns: z.array(z.object({ header: z.string(), role: role.nullable() })),
  rawRows: z.array(z.array(z.string())).describe('The first rows of the first file, as written.'),
  points: z.array(z.record(z.string(), z.unknown())).describe('Its first points, named as in the table `points`.'),
  rejects: z.array(z.object({ line: z.int(), reason: z.string() })).describe('The first bad rows at its start.'),
  positionZone: z.string().optional().describe('The time zone in which its first position lies.'),
  notices,
  problem: problem.optional(),
});
export type LayoutPreview = Answer<typeof layoutPreview>;

export const uploadPreview = z.object({
  layouts: z.array(layoutPreview).describe('Files with the same headers are of one layout.'),
  problems: z.array(problem).describe('Of the options, and of files that have no table to show.'),
  filesSeen: count.describe('With those inside archives.'),
  isComplete: z.boolean().describe('False if not all files were looked at.'),
});
export type UploadPreview = Answer<typeof uploadPreview>;

export const dryRun = z.object({
  files: count,
  rows: count.describe('Of data, good and bad.'),
  rejects: count,
  firstReject: z.object({ file: z.string(), line: z.int(), reason: z.string() }).optional(),
  firstRows: z.array(z.record(z.string(), z.unknown())).describe('Of the first file, named as in the table `points`.'),
  notices,
});

export const importResult = z
  .object({
    files: count,
    pointsAdded: count,
    repeats: count.describe('Points that were there already.'),
    rejects: count,
    participants: count,
    firstParticipant: z.string(),
    timeZone: z.string(),
    isAnalysed: z
      .boolean()
      .describe('False if the analysis was cancelled or failed. The points are stored either way.'),
    notices,
  })
  .meta({ id: 'ImportResult' });
export type ImportResult = Answer<typeof importResult>;

export const rejectList = z.object({
  rejects: z.array(z.object({ file: z.string(), line: z.int(), reason: z.string(), text: z.string() })),
  total,
});
export type RejectList = Answer<typeof rejectList>;

export const rejectSummary = z.object({
  total: count,
  reasons: z.array(z.object({ reason: z.string(), rejects: count })).describe('The commonest, with values left out.'),
});
export type RejectSummary = Answer<typeof rejectSummary>;
