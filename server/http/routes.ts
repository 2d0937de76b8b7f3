import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { z } from 'zod';
import { FORMAT_NAMES, OUTPUT_FORMATS } from '../formats/output/formats.ts';
import { type Context, type Services, SILENT } from '../jobs/context.ts';
import { listDatasets, listParticipants } from '../jobs/datasets.ts';
import { exportToStream } from '../jobs/export/export.ts';
import { TABLES } from '../jobs/export/tables.ts';
import { importAndAnalyse } from '../jobs/import/upload.ts';
import { viewTrack } from '../jobs/map/track-view.ts';
import type { DatasetList, ParticipantList, TrackView, UploadResult } from './api-types.ts';
import { parse } from './errors.ts';

const text = z
  .string()
  .max(1000)
  .refine((value) => !value.includes('\0'), 'must not hold a NUL character');
const datasetPath = z.object({ dataset: text });
const participantsQuery = z.object({
  search: text.default(''),
  after: text.default(''),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
});
const trackQuery = z.object({
  participant: text,
  table: z.enum(['classified', 'cleaned']).default('classified'),
  day: z.iso.date().optional(),
});
const uploadQuery = z.object({ filename: text.min(1).default('upload.csv') });
const exportPath = datasetPath.extend({ table: z.enum(TABLES) });
const exportQuery = z.object({
  participant: z.union([text.transform((one) => [one]), z.array(text)]).optional(),
  from: text.optional(),
  to: text.optional(),
  format: z.enum(FORMAT_NAMES).default('csv'),
});

/** A file name that is safe in a header and on any disk, whatever the user's text in it. */
function attachment(parts: readonly string[], extension: string): string {
  const name = parts
    .join('-')
    .replace(/[^\w.-]+/g, '_')
    .slice(0, 120);
  return `attachment; filename="${name}.${extension}"`;
}

/** The routes under `/api/v1`. Each parses its request, calls one operation, and presents the result. */
export function apiRoutes(api: FastifyInstance, services: Services, shutdown: AbortSignal): void {
  const contextFor = (reply: FastifyReply): Context => {
    const abandoned = new AbortController();
    const abandon = (): void => abandoned.abort();
    shutdown.addEventListener('abort', abandon);
    reply.raw.once('close', () => {
      shutdown.removeEventListener('abort', abandon);
      abandon();
    });
    return { services, signal: abandoned.signal, progress: SILENT };
  };
  api.addHook('onRequest', async (_, reply) => void reply.header('cache-control', 'no-store'));
  api.removeAllContentTypeParsers();
  api.addContentTypeParser('application/octet-stream', (_request, _body, done) => done(null));

  api.get('/datasets', async (_, reply): Promise<DatasetList> => ({ datasets: await listDatasets(contextFor(reply)) }));

  api.get('/datasets/:dataset/participants', (request, reply): Promise<ParticipantList> => {
    const { dataset } = parse(datasetPath, request.params);
    return listParticipants(contextFor(reply), dataset, parse(participantsQuery, request.query));
  });

  api.get('/datasets/:dataset/track', (request, reply): Promise<TrackView> => {
    return viewTrack(contextFor(reply), { ...parse(datasetPath, request.params), ...parse(trackQuery, request.query) });
  });

  api.post('/datasets/:dataset/imports', async (request, reply): Promise<UploadResult> => {
    const { dataset } = parse(datasetPath, request.params);
    const { filename } = parse(uploadQuery, request.query);
    const { imported, rules } = await importAndAnalyse(contextFor(reply), dataset, filename, request.raw);
    const { pointsAdded, repeats, rejects, participants, firstParticipant } = imported;
    return {
      pointsAdded,
      repeats,
      rejects,
      participants,
      firstParticipant,
      notices: [...imported.notices, ...rules.notices],
    };
  });

  api.get(
    '/datasets/:dataset/exports/:table',
    { exposeHeadRoute: false },
    async (request, reply): Promise<FastifyReply> => {
      const { dataset, table } = parse(exportPath, request.params);
      const { participant: participants, from, to, format } = parse(exportQuery, request.query);
      const { contentType, extension } = OUTPUT_FORMATS[format];
      let hasBegun = false;
      await exportToStream(contextFor(reply), { dataset, table, participants, from, to }, format, (bytes) => {
        const body = new PassThrough();
        const name = attachment([dataset, ...(participants?.length === 1 ? participants : []), table], extension);
        reply.type(contentType).header('content-disposition', name).send(body);
        hasBegun = true;
        return pipeline(bytes, body);
        // Once the download has begun, a failure can only break it off, which `pipeline` has done.
      }).catch((error) => hasBegun || Promise.reject(error));
      return reply;
    },
  );
}
