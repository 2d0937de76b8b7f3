import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openBasemap } from '../../server/http/basemap/open-basemap.ts';
import { temporaryHome } from '../support/cli.ts';
import { tileFile, waterTile } from '../support/tile-file.ts';

const open = (setting: string) => openBasemap(setting, expect.unreachable);

function written(name: string, content: string | Buffer) {
  const path = join(temporaryHome(), name);
  writeFileSync(path, content);
  return path;
}

async function provider(documents: Record<string, object>) {
  const server = createServer(({ url = '' }, response) =>
    response.writeHead(url in documents ? 200 : 404).end(JSON.stringify(documents[url])),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test('a PMTiles file gives its tiles, and names no other host', async () => {
  const basemap = await open(
    written('town.pmtiles', tileFile(waterTile(), { vector_layers: [{ id: 'roads' }] }, [2, 3, 1])),
  );
  onTestFinished(() => basemap.close?.());
  expect(basemap.choice).toMatchObject({ kind: 'file', providers: [], tileSet: { minzoom: 2, maxzoom: 2 } });
  expect(await basemap.tile?.(2, 3, 1)).toEqual(new Uint8Array(waterTile()));
  expect([await basemap.tile?.(2, 3, 2), await basemap.tile?.(2, 9, 1)]).toEqual([undefined, undefined]);
});

test("a style's addresses are made whole, and every host in it is named", async () => {
  const origin = await provider({
    '/maps/style': {
      sources: { town: { type: 'vector', url: 'town/set' } },
      layers: [],
      glyphs: 'http://localhost:1/{fontstack}/{range}',
    },
    '/maps/town/set': { tiles: ['{z}/{x}/{y}.pbf'], maxzoom: 9 },
  });
  expect((await open(`${origin}/maps/style`)).choice).toMatchObject({
    providers: [origin, 'http://localhost:1'],
    style: { sources: { town: { type: 'vector', maxzoom: 9, tiles: [`${origin}/maps/town/{z}/{x}/{y}.pbf`] } } },
  });
});

test('a style that is out of reach gives a warning without its key, and the backdrop', async () => {
  const warnings: string[] = [];
  const basemap = await openBasemap(`${await provider({})}/style?key=secret`, (message) => warnings.push(message));
  expect(basemap.choice).toEqual({ kind: 'none' });
  expect(warnings).toEqual([expect.stringMatching(/\/style: .* status 404/)]);
});

test.each([
  ['roads', /must be streets, none/],
  ['absent.pmtiles', /no such file/],
  [written('text.pmtiles', 'hello'), /text\.pmtiles: .*PMTiles/],
  [written('peaks.pmtiles', tileFile(waterTile(), { vector_layers: [{ id: 'peaks' }] })), /neither pictures nor/],
  [written('list.json', '[]'), /not a MapLibre style/],
  [written('other.json', '{"layers":[],"sources":{"a":{"url":"mapbox://streets"}}}'), /not an http or https address/],
])('a setting that cannot be used is refused: %#', async (setting, message) => {
  await expect(open(setting)).rejects.toThrow(message);
});
