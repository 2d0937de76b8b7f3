import type { MapLibreMap } from 'maplibre-gl';
import type { Page } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openBasemap } from '../../server/http/basemap/open-basemap.ts';
import { startWebServer } from '../../server/http/server.ts';
import { commuteCsv } from '../support/csv.ts';
import { newStudy } from '../support/study.ts';
import { tileFile, waterTile } from '../support/tile-file.ts';
import { eventually, expectAccessible, fileBrowser, openPage } from './page.ts';

const browser = await fileBrowser();
const TILE_SET = {
  vector_layers: ['water', 'transportation', 'transportation_name', 'place', 'building', 'landcover'].map((id) => ({
    id,
  })),
  attribution: `<a href="https://maps.example/">© Map makers</a> <img src=x><a href="javascript:void 0">Click</a>`,
};

async function mapWith(setting: (write: (content: Buffer, name: string) => string) => string) {
  const study = await newStudy();
  await study.import(commuteCsv(['a']));
  await study.analyse();
  const basemap = await openBasemap(setting(study.write), expect.unreachable);
  const server = await startWebServer(study.context.services, '127.0.0.1', 0, { basemap });
  onTestFinished(() => server.close());
  return { ...(await openPage(browser, `${server.url}/?page=import`)), url: `${server.url}/?table=classified` };
}

const hasStreets = (page: Page) =>
  page
    .locator('.map')
    .evaluate(({ map }: HTMLElement & { map?: MapLibreMap }) =>
      Boolean(map?.getLayer('basemap:water') && map.queryRenderedFeatures({ layers: ['basemap:water'] }).length > 0),
    );

describe.skipIf(browser === null)('the basemap', () => {
  test('a local file is drawn and credited, and can be turned off for good', async () => {
    const { page, url } = await mapWith((write) => write(tileFile(waterTile(), TILE_SET), 'town.pmtiles'));
    await page.goto(url);
    await eventually(() => hasStreets(page)).toBe(true);
    expect(await page.getByRole('link', { name: '© Map makers' }).getAttribute('href')).toBe('https://maps.example/');
    expect(await page.locator('.map-credit :is(img, [href^=javascript])').count()).toBe(0);
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Street map' }).click();
    await eventually(() => hasStreets(page)).toBe(false);
    await page.reload();
    await page.getByRole('button', { name: 'Street map', pressed: false }).waitFor();
    await page.getByText('Coastlines: Natural Earth').waitFor();
  });

  test("a user's own style is drawn, though its names are also the backdrop's", async () => {
    const data = {
      type: 'Polygon',
      coordinates: [
        [
          [103, 1],
          [105, 1],
          [105, 2],
          [103, 2],
          [103, 1],
        ],
      ],
    };
    const style = {
      sources: { land: { type: 'geojson', data, attribution: 'Own makers' } },
      layers: [{ id: 'water', type: 'fill', source: 'land' }],
    };
    const { page, url } = await mapWith((write) => write(Buffer.from(JSON.stringify(style)), 'style.json'));
    await page.goto(url);
    await eventually(() => hasStreets(page)).toBe(true);
    await page.getByText('Own makers').waitFor();
  });

  test('the online map, mocked, is drawn; out of reach, the backdrop stays', async () => {
    const { page, url, problems } = await mapWith(() => 'streets');
    let isOnline = false;
    await page.context().route('https://tiles.openfreemap.org/**', (route) => {
      if (!isOnline) return route.abort('internetdisconnected');
      const headers = { 'access-control-allow-origin': '*' };
      if (!route.request().url().endsWith('/planet')) return route.fulfill({ headers, body: waterTile() });
      return route.fulfill({ headers, json: { ...TILE_SET, tiles: ['https://tiles.openfreemap.org/{z}/{x}/{y}'] } });
    });
    await page.goto(url);
    await page.getByText('The street map is out of reach · Coastlines: Natural Earth').waitFor();
    isOnline = true;
    await page.reload();
    await eventually(() => hasStreets(page)).toBe(true);
    const expected = /^request to https:\/\/tiles\.openfreemap\.org\/|ERR_INTERNET_DISCONNECTED/;
    expect(problems.splice(0).filter((problem) => !expected.test(problem))).toEqual([]);
  });
});
