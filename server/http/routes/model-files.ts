import { deleteModel, loadModelBytes, modelFileBytes } from '../../jobs/models/models.ts';
import type { Shelf } from '../../jobs/models/shelf.ts';
import { sendDownload } from '../download.ts';
import { type Route, route } from '../route.ts';
import { nothing } from '../schemas/common.ts';
import { loadedModel, modelPath } from '../schemas/models.ts';

/** Downloading, uploading and deleting the models of one kind, under `path`. `noun` ends the routes' ids. */
export function modelFileRoutes(shelf: Shelf, path: string, noun: string): Route[] {
  return [
    route({
      id: `download${noun}`,
      method: 'GET',
      path: `${path}/{model}`,
      summary: 'Download a model as a file, which holds no position, time or participant',
      access: 'manage',
      params: modelPath,
      response: { contentTypes: ['application/json'] },
      handle: (context, { params, reply }) =>
        sendDownload(
          reply,
          { contentType: 'application/json', nameParts: [params.model], extension: 'json' },
          async (send) => send(await modelFileBytes(context, shelf, params.model)),
        ),
    }),
    route({
      id: `upload${noun}`,
      method: 'PUT',
      path: `${path}/{model}`,
      summary: 'Store the model that a file holds, in place of any of that name',
      access: 'manage',
      params: modelPath,
      isUpload: true,
      response: loadedModel,
      async handle(context, { params, request }) {
        // The connection must outlive a file that is refused, to carry the reason back.
        const bytes = request.raw.iterator({ destroyOnReturn: false });
        return { isReplacement: await loadModelBytes(context, shelf, bytes, params.model) };
      },
    }),
    route({
      id: `delete${noun}`,
      method: 'DELETE',
      path: `${path}/{model}`,
      summary: 'Delete a model. The results that it gave stay',
      access: 'manage',
      params: modelPath,
      response: nothing,
      handle: (context, { params }) => deleteModel(context, shelf, params.model).then(() => ({})),
    }),
  ];
}
