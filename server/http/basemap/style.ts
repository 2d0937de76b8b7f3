/** A user's own MapLibre style. It is read here, since the page's security policy must name every host in it. */
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import type { Basemap } from './basemap.ts';

const FETCH_LIMIT_MS = 5000;

const source = z.looseObject({
  url: z.string().optional(),
  tiles: z.array(z.string()).optional(),
  data: z.unknown().optional(),
});
const styleDocument = z.looseObject({
  sources: z.record(z.string(), source),
  layers: z.array(z.looseObject({ id: z.string() })),
  glyphs: z.string().optional(),
  sprite: z
    .union([
      z.string().transform((url) => [{ id: 'default', url }]),
      z.array(z.object({ id: z.string(), url: z.string() })),
    ])
    .optional(),
});

async function fetchJson(url: string): Promise<unknown> {
  const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_LIMIT_MS) });
  if (!response.ok) throw new Error(`${new URL(url).host} answered with status ${response.status}`);
  return response.json();
}

/** `place` is a URL or a path. */
export async function openStyle(place: string): Promise<Basemap> {
  const ownUrl = /^https?:\/\//.test(place) ? place : undefined;
  const { data: style } = styleDocument.safeParse(
    ownUrl ? await fetchJson(ownUrl) : JSON.parse(await readFile(place, 'utf8')),
  );
  if (style === undefined) throw new Error('it is not a MapLibre style, with "sources" and "layers"');

  const providers = new Set<string>();
  const resolve = (address: string, base: string | undefined = ownUrl): string => {
    const url = URL.canParse(address, base) ? new URL(address, base) : undefined;
    if (!url || !/^https?:\/\/[\w.:[\]-]+$/.test(url.origin))
      throw new Error(`"${address}" is not an http or https address`);
    providers.add(url.origin);
    return url.href.replaceAll('%7B', '{').replaceAll('%7D', '}');
  };

  for (const [name, { url, ...given }] of Object.entries(style.sources)) {
    const isTiled = given.type !== 'image';
    const tileSetUrl = url && resolve(url);
    const own =
      tileSetUrl && isTiled
        ? { ...source.parse(await fetchJson(tileSetUrl)), ...given }
        : { ...given, url: tileSetUrl };
    const tiles = own.tiles?.map((address) => resolve(address, tileSetUrl));
    style.sources[name] = { ...own, tiles, data: typeof own.data === 'string' ? resolve(own.data) : own.data };
  }
  style.glyphs &&= resolve(style.glyphs);
  style.sprite &&= style.sprite.map(({ id, url }) => ({ id, url: resolve(url) }));
  return { choice: { kind: 'style', providers: [...providers], style } };
}
