import { z } from 'zod';
import { type Answer, notices } from './common.ts';

export const exportList = z.object({
  tables: z.array(
    z.object({
      name: z.string(),
      group: z.string().describe('A heading to list it under.'),
      description: z.string(),
      needs: z.enum(['rules', 'diary', 'activities']).nullable().describe('The method that must have run.'),
      options: z
        .array(z.enum(['filter', 'by', 'zones', 'window', 'share']))
        .describe(
          '`filter` stands for `participant`, `from` and `to`; `zones` for `cellM` or a file of zones; `window` for `windowMs` and `maxGapMs`; `share` for `share`, `homeRadiusM` and `minPeople`.',
        ),
      formats: z
        .array(z.object({ name: z.string(), extension: z.string(), canGzip: z.boolean(), canShare: z.boolean() }))
        .describe('The first is the default. With the option `by`, `spark` needs a split by participant.'),
    }),
  ),
});
export type ExportList = Answer<typeof exportList>;
export type ExportTable = ExportList['tables'][number];

export const exportPreview = z.object({
  columns: z.array(z.object({ name: z.string(), isNumber: z.boolean() })),
  rows: z.array(z.array(z.string())).describe('Up to ten, as in CSV. None if they take more than a few seconds.'),
  isComplete: z.boolean().describe('Whether these are all the rows.'),
  notices,
});
export type ExportPreview = Answer<typeof exportPreview>;
