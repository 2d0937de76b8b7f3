import { z } from 'zod';
import { FORMAT_NAMES, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import { exportToStream } from '../../jobs/export/export.ts';
import { TABLES } from '../../jobs/export/tables.ts';
import { sendDownload } from '../download.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, text, texts } from '../schemas/common.ts';

export const EXPORT_ROUTES: readonly Route[] = [
  route({
    id: 'exportTable',
    method: 'GET',
    path: '/datasets/{dataset}/exports/{table}',
    summary: 'Download a table',
    access: 'read',
    params: datasetPath.extend({ table: z.enum(TABLES) }),
    query: z.object({
      participant: texts.optional(),
      from: text.optional(),
      to: text.optional(),
      format: z.enum(FORMAT_NAMES).default('csv'),
    }),
    response: { contentTypes: Object.values(OUTPUT_FORMATS).map(({ contentType }) => contentType) },
    handle(context, { params, query: { participant: participants, from, to, format }, reply }) {
      const nameParts = [params.dataset, ...(participants?.length === 1 ? participants : []), params.table];
      return sendDownload(reply, { ...OUTPUT_FORMATS[format], nameParts }, (send) =>
        exportToStream(context, { ...params, participants, from, to }, format, send),
      );
    },
  }),
];
