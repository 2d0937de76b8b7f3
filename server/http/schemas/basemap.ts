import { z } from 'zod';
import type { Answer } from './common.ts';

const providers = z.array(z.string()).describe('The other hosts that learn which area is being viewed.');

export const tileSet = z.object({
  tiles: z.array(z.string()),
  minzoom: z.number().optional(),
  maxzoom: z.number().optional(),
  bounds: z.array(z.number()).optional(),
  attribution: z.string().optional(),
  vector_layers: z.array(z.object({ id: z.string() })).optional(),
});
export type TileSet = Answer<typeof tileSet>;

export const basemapChoice = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('none') }),
  z.object({ kind: z.literal('streets'), providers, url: z.string().describe('Of a TileJSON document.') }),
  z.object({ kind: z.literal('file'), providers, tileSet: tileSet.describe('As TileJSON.') }),
  z.object({ kind: z.literal('style'), providers, style: z.looseObject({}).describe('A MapLibre style.') }),
]);
export type BasemapChoice = Answer<typeof basemapChoice>;
