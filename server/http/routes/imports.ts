import { z } from 'zod';
import { importAndAnalyse } from '../../jobs/import/upload.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, text } from '../schemas/common.ts';
import { uploadResult } from '../schemas/imports.ts';

export const IMPORT_ROUTES: readonly Route[] = [
  route({
    id: 'importFile',
    method: 'POST',
    path: '/datasets/{dataset}/imports',
    summary: 'Import one file, and bring the analyses up to date',
    access: 'manage',
    params: datasetPath,
    query: z.object({ filename: text.min(1).default('upload.csv') }),
    isUpload: true,
    response: uploadResult,
    async handle(context, { params, query, request }) {
      const { imported, rules } = await importAndAnalyse(context, params.dataset, query.filename, request.raw);
      return { ...imported, notices: [...imported.notices, ...rules.notices] };
    },
  }),
];
