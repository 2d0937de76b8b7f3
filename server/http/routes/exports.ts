import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { UserError } from '../../core/errors.ts';
import { SECOND_MS } from '../../core/time-zone.ts';
import type { Context } from '../../jobs/context.ts';
import {
  DOWNLOAD_TYPES,
  DOWNLOADS,
  type DownloadRequest,
  exportDownload,
  fileTypeOf,
  listDownloads,
  usualFormatOf,
} from '../../jobs/export/downloads.ts';
import { EXPORT_FORMATS } from '../../jobs/export/export.ts';
import { GAP_MS, WINDOW_S } from '../../jobs/export/motion-tables.ts';
import { previewDownload } from '../../jobs/export/preview.ts';
import { MIN_CELL_M } from '../../jobs/export/study-tables.ts';
import { SPLIT_KEYS } from '../../jobs/export/table-source.ts';
import { HOME_RADIUS_M, MIN_PEOPLE, type Sharing, sharingOf } from '../../jobs/privacy/sharing.ts';
import { sendDownload } from '../download.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, text, texts } from '../schemas/common.ts';
import { exportList, exportPreview } from '../schemas/exports.ts';

const MAX_ZONES_MB = 20;
const MAX_CELL_M = 1_000_000;

const tablePath = datasetPath.extend({
  table: z.enum(DOWNLOADS).describe('`trackintel` is a zip of the five files that it reads.'),
});
const splitKey = z.enum(SPLIT_KEYS);
const commonQuery = z.object({
  participant: texts.optional(),
  from: text.optional().describe("A day or a time, in the dataset's zone."),
  to: text.optional().describe('The last day or time that is included.'),
  format: z.enum(EXPORT_FORMATS).optional().describe('`csv` by default. `spark` gives a zip.'),
  gzip: z.stringbool().optional().describe('Gives a .gz file of a text format.'),
  share: z
    .stringbool()
    .optional()
    .describe('Gives pseudonyms, and nothing near a home. The key goes in the header `Modetrail-Share-Key`.'),
  homeRadiusM: z.coerce
    .number()
    .min(HOME_RADIUS_M.min)
    .max(HOME_RADIUS_M.max)
    .optional()
    .describe('With `share`, nothing within this distance of a home is given.'),
  minPeople: z.coerce
    .number()
    .int()
    .min(MIN_PEOPLE.min)
    .max(MIN_PEOPLE.max)
    .optional()
    .describe('With `share`, flows of fewer participants are left out.'),
});
const tableQuery = commonQuery.extend({
  by: z
    .union([splitKey.transform((one) => [one]), z.array(splitKey).max(SPLIT_KEYS.length)])
    .optional()
    .describe('What `modal-split` is split by; repeatable.'),
  cellM: z.coerce.number().min(MIN_CELL_M).max(MAX_CELL_M).optional().describe('The size of the cells of `flows`.'),
  windowMs: z.coerce
    .number()
    .min(WINDOW_S.min * SECOND_MS)
    .max(WINDOW_S.max * SECOND_MS)
    .optional()
    .describe('The length of the windows of `window-features`.'),
  maxGapMs: z.coerce
    .number()
    .min(GAP_MS.min)
    .max(GAP_MS.max)
    .optional()
    .describe('No window of `window-features` reaches over a longer gap.'),
});
const zonesQuery = commonQuery.extend({ zoneName: text.optional().describe('The property that names a zone.') });

/** A request that is only half for sharing is refused: it must never get the ordinary table. */
function sharingIn(
  { share, homeRadiusM, minPeople }: z.output<typeof commonQuery>,
  { headers }: FastifyRequest,
): Sharing | undefined {
  const key = headers['modetrail-share-key']?.toString();
  if (share && key !== undefined) return sharingOf({ key, homeRadiusM, minPeople });
  if (share) throw new UserError('usage', 'share=true needs a key in the header Modetrail-Share-Key.');
  if ((key ?? homeRadiusM ?? minPeople) === undefined) return undefined;
  throw new UserError('usage', 'Modetrail-Share-Key, homeRadiusM and minPeople need share=true.');
}

function requestOf({
  params,
  query,
  request,
}: {
  readonly params: z.output<typeof tablePath>;
  readonly query: z.output<typeof tableQuery>;
  readonly request: FastifyRequest;
}): DownloadRequest {
  const { participant, format = usualFormatOf(params.table), windowMs, ...options } = query;
  const windowS = windowMs && windowMs / SECOND_MS;
  return { ...params, ...options, windowS, participants: participant, format, share: sharingIn(query, request) };
}

async function zonesRequestOf(call: {
  readonly params: z.output<typeof datasetPath>;
  readonly query: z.output<typeof zonesQuery>;
  readonly request: FastifyRequest;
}): Promise<DownloadRequest> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  // Reads to the end in any case, since a browser takes no answer before it has sent all.
  for await (const piece of call.request.raw) {
    bytes += piece.length;
    if (bytes <= MAX_ZONES_MB * 1e6) pieces.push(piece);
  }
  if (bytes > MAX_ZONES_MB * 1e6)
    throw new UserError('bad-input', `The zones take over ${MAX_ZONES_MB} MB. Simplify them, or use the command line.`);
  return { ...requestOf({ ...call, params: { ...call.params, table: 'flows' } }), zones: Buffer.concat(pieces) };
}

function download(context: Context, request: DownloadRequest, reply: FastifyReply): Promise<void> {
  const { dataset, participants, table, share } = request;
  // A dataset too may be named after its participant.
  const nameParts = share ? ['shared', table] : [dataset, ...(participants?.length === 1 ? participants : []), table];
  return sendDownload(reply, { ...fileTypeOf(request), nameParts }, (send) => exportDownload(context, request, send));
}

export const EXPORT_ROUTES: readonly Route[] = [
  route({
    id: 'listExports',
    method: 'GET',
    path: '/datasets/{dataset}/exports',
    summary: 'List the tables, with their formats and options',
    access: 'read',
    params: datasetPath,
    response: exportList,
    handle: async (context, { params }) => ({ tables: await listDownloads(context, params.dataset) }),
  }),
  route({
    id: 'exportTable',
    method: 'GET',
    path: '/datasets/{dataset}/exports/{table}',
    summary: 'Download a table',
    access: 'read',
    params: tablePath,
    query: tableQuery,
    response: { contentTypes: DOWNLOAD_TYPES },
    handle: (context, call) => download(context, requestOf(call), call.reply),
  }),
  route({
    id: 'previewTable',
    method: 'GET',
    path: '/datasets/{dataset}/exports/{table}/preview',
    summary: 'Read the first rows of a download, or why it would fail',
    access: 'read',
    params: tablePath,
    query: tableQuery,
    response: exportPreview,
    handle: (context, call) => previewDownload(context, requestOf(call)),
  }),
  route({
    id: 'exportZoneFlows',
    method: 'POST',
    path: '/datasets/{dataset}/exports/flows',
    summary: 'Download the flows between the polygons of a GeoJSON file, which is not kept',
    access: 'read',
    params: datasetPath,
    query: zonesQuery,
    isUpload: true,
    response: { contentTypes: DOWNLOAD_TYPES },
    handle: async (context, call) => download(context, await zonesRequestOf(call), call.reply),
  }),
  route({
    id: 'previewZoneFlows',
    method: 'POST',
    path: '/datasets/{dataset}/exports/flows/preview',
    summary: 'Read the first flows between the polygons of a GeoJSON file',
    access: 'read',
    params: datasetPath,
    query: zonesQuery,
    isUpload: true,
    response: exportPreview,
    handle: async (context, call) => previewDownload(context, await zonesRequestOf(call)),
  }),
];
