/** How soon the server answers the page, and how freely the page's own thread runs. */
import { openAsBlob } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { FINEST_ZOOM, WORLD_CELLS, worldX, worldY } from '../../server/analysis/study/tile-grid.ts';
import { Random } from '../../server/core/random.ts';
import type { CoverageList } from '../../server/http/schemas/cohort.ts';
import type { Track, TrackDays } from '../../server/http/schemas/tracks.ts';
import { launchChromium } from '../chromium.ts';
import { type Bench, emptyHome, modetrail, simulatedFile } from './bench.ts';
import { execute } from './measure.ts';
import { answerMs, ask, askJson, printLatencies, startServer } from './serving.ts';

const REQUESTS = 300;
const LONG_TRACK_POINTS = 1_000_000;
const TICK_MS = 20;

const random = new Random(6);

function anyOf<Item>(items: readonly Item[]): Item {
  return items[random.below(items.length)];
}

/** Addresses of days drawn at random. */
async function dayUrls(dataset: string, count: number): Promise<string[]> {
  const { total } = await askJson<CoverageList>(`${dataset}/cohort/participants?limit=1`);
  const urls: string[] = [];
  while (urls.length < count) {
    const list = await askJson<CoverageList>(`${dataset}/cohort/participants?limit=1&offset=${random.below(total)}`);
    const query = `participant=${list.participants[0].id}`;
    const { days } = await askJson<TrackDays>(`${dataset}/track/days?${query}`);
    if (days.length > 0) urls.push(`${dataset}/track?${query}&day=${anyOf(days).day}`);
  }
  return urls;
}

/** A tile at a random zoom over a point of each day, so that crowded places are asked for most. */
async function tileUrls(dataset: string, days: readonly string[]): Promise<string[]> {
  const urls: string[] = [];
  for (const day of days) {
    const { lat, lon } = (await askJson<Track>(day)).points;
    const [row, zoom] = [random.below(lat.length), FINEST_ZOOM - random.below(9)];
    const [x, y] = [worldX(lon[row]), worldY(lat[row])].map((cell) => Math.floor((cell / WORLD_CELLS) * 2 ** zoom));
    if (lat.length > 0) urls.push(`${dataset}/tiles/${zoom}/${x}/${y}`);
  }
  return urls;
}

async function timeEach(urls: readonly string[]): Promise<number[]> {
  const timesMs: number[] = [];
  for (const url of urls) timesMs.push(await answerMs(url));
  return timesMs;
}

/** How late a timer of the page fires during `action`: as long as a click would have waited. */
async function pageDelaysMs(page: Page, action: () => Promise<unknown>): Promise<number[]> {
  await page.evaluate(`{
    globalThis.delaysMs = [];
    let dueMs = performance.now();
    const tick = () => {
      delaysMs.push(performance.now() - dueMs);
      dueMs = performance.now() + ${TICK_MS};
      globalThis.ticker = setTimeout(tick, ${TICK_MS});
    };
    tick();
  }`);
  await action();
  return page.evaluate('clearTimeout(ticker), delaysMs.map((ms) => Math.max(ms, 0))');
}

async function useMap(page: Page): Promise<void> {
  await page.getByRole('button', { name: 'Play' }).click();
  for (const name of ['Zoom in', 'Zoom in', 'Zoom out', 'Show all']) {
    await page.locator('.map-buttons').getByRole('button', { name }).click();
    await sleep(700);
  }
  await page.getByRole('button', { name: 'Pause' }).click();
}

async function openAllDays(page: Page): Promise<void> {
  const answered = page.waitForResponse(/\/track\?participant=\d+$/);
  await page.getByRole('combobox', { name: 'Day' }).selectOption({ index: 0 });
  await (await answered).finished();
  await page.locator('[aria-busy=true]').waitFor({ state: 'detached' });
}

export async function benchWeb(bench: Bench): Promise<void> {
  const cohortFile = await simulatedFile(bench, bench.rows);
  const longFile = await simulatedFile(bench, LONG_TRACK_POINTS, ['--participants', '1', '--interval', '1']);
  await emptyHome(bench);
  for (const [name, file] of Object.entries({ cohort: cohortFile, long: longFile })) {
    await execute(modetrail(bench, 'import', file, '--dataset', name));
    await execute(modetrail(bench, 'analyse', '--dataset', name));
  }
  const server = await startServer(bench);
  const browser = await launchChromium();
  try {
    if (browser === null) throw new Error('This benchmark needs Chromium.');
    const [cohort, long, other] = ['cohort', 'long', 'other'].map((name) => `${server.url}/api/v1/datasets/${name}`);
    const startMs = performance.now();
    await ask(`${cohort}/cohort`, { method: 'POST' });
    console.log(`\nThe cohort's aggregates took ${((performance.now() - startMs) / 1000).toFixed(1)} s to build.`);
    await ask(`${long}/cohort`, { method: 'POST' });
    const days = await dayUrls(cohort, REQUESTS);
    const rows: Record<string, number[]> = {
      "a participant's day": await timeEach(days),
      'a cohort tile': await timeEach(await tileUrls(cohort, days)),
      'a day of the long track, at a point a second': await timeEach(await dayUrls(long, REQUESTS / 5)),
    };

    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await page.goto(`${server.url}/?dataset=long`);
    await page.getByRole('button', { name: 'Play' }).waitFor();
    rows['page delay, opening all of the long track'] = await pageDelaysMs(page, () => openAllDays(page));
    rows['page delay, playing and zooming it'] = await pageDelaysMs(page, () => useMap(page));

    const daysDuringImport: number[] = [];
    rows['page delay during an import'] = await pageDelaysMs(page, async () => {
      const headers = { 'content-type': 'application/octet-stream' };
      const importing = ask(`${other}/imports`, { method: 'POST', headers, body: await openAsBlob(cohortFile) });
      while (!(await Promise.race([importing, sleep(100)]))) daysDuringImport.push(await answerMs(anyOf(days)));
    });
    printLatencies('The web app', { ...rows, "a participant's day during that import": daysDuringImport });
  } finally {
    await browser?.close();
    await server.stop();
  }
}
