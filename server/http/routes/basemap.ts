import { z } from 'zod';
import { type Route, route } from '../route.ts';
import { basemapChoice } from '../schemas/basemap.ts';
import { numeral } from '../schemas/common.ts';

const MAX_ZOOM = 26;
const index = numeral(
  z
    .int()
    .min(0)
    .max(2 ** MAX_ZOOM - 1),
);

export const BASEMAP_ROUTES: readonly Route[] = [
  route({
    id: 'getBasemap',
    method: 'GET',
    path: '/basemap',
    summary: 'Read which basemap the server was given',
    access: 'read',
    response: basemapChoice,
    handle: async (_, { basemap }) => basemap.choice,
  }),
  route({
    id: 'getBasemapTile',
    method: 'GET',
    path: '/basemap/{z}/{x}/{y}',
    summary: 'Read a tile of the local PMTiles file',
    access: 'read',
    params: z.object({ z: numeral(z.int().min(0).max(MAX_ZOOM)), x: index, y: index }),
    response: { contentTypes: ['application/octet-stream'], mayBeEmpty: true },
    async handle(_, { params, basemap, reply }) {
      const tile = await basemap.tile?.(params.z, params.x, params.y);
      reply
        .status(tile === undefined ? 204 : 200)
        .type('application/octet-stream')
        .send(tile);
    },
  }),
];
