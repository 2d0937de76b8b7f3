import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { importDemo } from '../../jobs/demo.ts';
import { previewFiles } from '../../jobs/import/preview.ts';
import { previewUpload } from '../../jobs/import/preview-upload.ts';
import { listRejects, summariseRejects } from '../../jobs/import/rejects.ts';
import { addToUpload, createUpload, discardUpload, withUploadedFiles } from '../../jobs/import/staging.ts';
import { importStream, importUpload } from '../../jobs/upload/upload.ts';
import { type Route, route } from '../route.ts';
import { count, datasetPath, nothing, paging, text } from '../schemas/common.ts';
import {
  dryRun,
  fileQuery,
  importResult,
  newUpload,
  readOptions,
  rejectList,
  rejectSummary,
  uploadPath,
  uploadPreview,
} from '../schemas/imports.ts';
import { asReadOptions } from './read-options.ts';

/** If the reader gives up, the rest is dropped and the connection kept, so that the client learns why. */
async function* bodyOf({ raw }: FastifyRequest): AsyncGenerator<Uint8Array> {
  try {
    yield* raw.iterator({ destroyOnReturn: false });
  } finally {
    raw.resume();
  }
}

export const IMPORT_ROUTES: readonly Route[] = [
  route({
    id: 'importFile',
    method: 'POST',
    path: '/datasets/{dataset}/imports',
    summary: 'Import one file, and bring the analyses up to date',
    access: 'manage',
    params: datasetPath,
    query: fileQuery,
    isUpload: true,
    response: importResult,
    handle(context, { params, query: { filename, column = [], ...plain }, request }) {
      const columns = Object.fromEntries(column.map((pair) => pair.split(/=(.*)/s)));
      return importStream(context, params.dataset, filename, bodyOf(request), asReadOptions({ ...plain, columns }));
    },
  }),
  route({
    id: 'createUpload',
    method: 'POST',
    path: '/uploads',
    summary: 'Begin an upload of any number of files',
    access: 'manage',
    body: z.strictObject({ bytes: count.optional().describe('Their size, to fail early if the disk lacks the room.') }),
    status: 201,
    response: newUpload,
    handle: async (context, { body }) => ({ upload: await createUpload(context, body.bytes) }),
  }),
  route({
    id: 'addToUpload',
    method: 'POST',
    path: '/uploads/{upload}/files',
    summary: 'Add a file to an upload',
    access: 'manage',
    params: uploadPath,
    query: z.object({ filename: text.min(1).describe('With its folders, parted by `/`, if it came in one.') }),
    isUpload: true,
    response: z.object({ bytes: count }),
    handle: async (context, { params, query, request }) => ({
      bytes: await addToUpload(context, params.upload, query.filename, bodyOf(request)),
    }),
  }),
  route({
    id: 'previewUpload',
    method: 'POST',
    path: '/uploads/{upload}/preview',
    summary: "Show how the start of an upload's files would be read as points",
    access: 'manage',
    params: uploadPath,
    body: readOptions,
    response: uploadPreview,
    handle: (context, { params, body }) => previewUpload(context, params.upload, asReadOptions(body)),
  }),
  route({
    id: 'dryRunUpload',
    method: 'POST',
    path: '/uploads/{upload}/dry-run',
    summary: "Read an upload's files to their end as points. Stores nothing",
    access: 'manage',
    params: uploadPath,
    body: readOptions,
    response: dryRun,
    handle: (context, { params, body }) =>
      withUploadedFiles(params.upload, (files) => previewFiles(context, files, asReadOptions(body))),
  }),
  route({
    id: 'discardUpload',
    method: 'DELETE',
    path: '/uploads/{upload}',
    summary: 'Remove an upload without importing it',
    access: 'manage',
    params: uploadPath,
    response: nothing,
    handle: (_, { params }) => discardUpload(params.upload).then(() => ({})),
  }),
  route({
    id: 'importUpload',
    method: 'POST',
    path: '/datasets/{dataset}/imports/points',
    summary: "Import all of an upload's files or none, and bring the analyses up to date",
    access: 'manage',
    params: datasetPath,
    body: readOptions.extend({ upload: text }),
    isLong: true,
    response: importResult,
    handle: (context, { params, body: { upload, ...options } }) =>
      importUpload(context, params.dataset, upload, asReadOptions(options)),
  }),
  route({
    id: 'importDemo',
    method: 'POST',
    path: '/datasets/{dataset}/imports/demo',
    summary: 'Make a new dataset of a synthetic cohort',
    access: 'manage',
    params: datasetPath,
    isLong: true,
    response: importResult,
    handle: (context, { params }) => importDemo(context, params.dataset),
  }),
  route({
    id: 'listRejects',
    method: 'GET',
    path: '/datasets/{dataset}/rejects',
    summary: 'List the rows that could not be read, in order of import',
    access: 'read',
    params: datasetPath,
    query: paging,
    response: rejectList,
    handle: (context, { params, query }) => listRejects(context, params.dataset, query),
  }),
  route({
    id: 'summariseRejects',
    method: 'GET',
    path: '/datasets/{dataset}/rejects/summary',
    summary: 'Count the rows that could not be read, by reason',
    access: 'read',
    params: datasetPath,
    response: rejectSummary,
    handle: (context, { params }) => summariseRejects(context, params.dataset),
  }),
];
