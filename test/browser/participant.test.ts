import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { outputOf, serve, temporaryHome } from '../support/cli.ts';
import { eventually, expectAccessible, fileBrowser, HOSTILE_ID, openPage } from './page.ts';
import { drawn, markerOffsetPx, pixelOf } from './participant-map.ts';
import { COHORT_CSV, journey, MONDAY_S } from './synthetic-cohort.ts';

const browser = await fileBrowser();

describe.skipIf(browser === null)('the map page, on the running stack', () => {
  let home: string;
  let server: Awaited<ReturnType<typeof serve>>;

  beforeAll(async () => {
    home = temporaryHome();
    const file = join(home, 'cohort.csv');
    writeFileSync(file, COHORT_CSV);
    server = await serve({ home });
    await outputOf(['import', file, '--dataset', 'study'], { home });
    await outputOf(['analyse', '--dataset', 'study'], { home });
    await outputOf(['import', file, '--dataset', 'new'], { home });
  });
  afterAll(() => server?.stop());

  const open = async (address: Record<string, string> = {}) =>
    (await openPage(browser, `${server.url}/?${new URLSearchParams({ page: 'map', dataset: 'study', ...address })}`))
      .page;
  const title = (page: Page) => page.locator('.participant-choice h2').textContent();
  const choose = (page: Page, name: string) => page.getByRole('radio', { name }).check();

  test('search, days, the three tables, smoothing and the back button', async () => {
    const page = await open();
    await eventually(() => title(page)).toBe('Participant 1001');
    const search = page.getByRole('combobox', { name: 'Search participants' });
    const ids = () => page.getByRole('listbox').locator('strong').allTextContents();
    await search.click();
    await eventually(ids).toHaveLength(50);
    expect(await ids()).toContain(HOSTILE_ID);
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Next page' }).click();
    await eventually(ids).toEqual(['p147']);
    await search.fill('100');
    await eventually(ids).toEqual(['1001', '1002', 'p100']);
    await search.press('ArrowDown');
    await search.press('Enter');
    await eventually(() => title(page)).toBe('Participant 1002');
    await eventually(() => drawn(page)).toMatchObject({
      stays: 2,
      transit: 0,
      lines: expect.arrayContaining(['walk']),
    });

    await choose(page, 'Classified');
    // The first of a journey's 40 rows off the vehicle has no row before it, and so no speed.
    const monday = { walking: 39, transit: 12, activityPoints: 2, stays: 0, lines: ['transit', 'walking'] };
    await eventually(() => drawn(page)).toEqual(monday);
    await choose(page, 'Before smoothing');
    await eventually(() => drawn(page)).toMatchObject({ walking: 40, transit: 11 });
    await choose(page, 'After smoothing');
    await page.getByRole('button', { name: 'Next day' }).click();
    await eventually(() => drawn(page)).toMatchObject({ transit: 10 });
    expect(await page.getByLabel('Day', { exact: true }).inputValue()).toBe('2016-07-12');
    await page.getByLabel('Day', { exact: true }).selectOption('All days');
    await choose(page, 'Cleaned');
    const cleaned = { walking: 3, transit: 22, activityPoints: 3, stays: 0, lines: ['transit'] };
    await eventually(() => drawn(page)).toEqual(cleaned);
    expect(await page.getByRole('list', { name: 'Legend' }).textContent()).toContain('Transit 22');

    await page.reload();
    await eventually(() => drawn(page)).toEqual(cleaned);
    await page.goBack();
    await page.goBack();
    await eventually(() => drawn(page)).toMatchObject({ walking: 39, transit: 10 });
  });

  test('a popup says why, shows users’ text as text, and times in the dataset’s zone', async () => {
    const page = await open({ participant: HOSTILE_ID, table: 'classified' });
    await eventually(() => drawn(page)).toMatchObject({ transit: 9 });
    expect([await title(page), await page.title()]).toEqual([
      `Participant ${HOSTILE_ID}`,
      expect.stringContaining(HOSTILE_ID),
    ]);
    const { x, y } = await pixelOf(page, journey(HOSTILE_ID, MONDAY_S, 9)[0]);
    await page.mouse.click(x, y);
    const popup = page.getByRole('dialog', { name: 'Point' });
    await eventually(() => popup.textContent()).toMatch(/11 Jul 2016, 07:07:00.*Activity point: it is static.*Stay: /);
    expect(await popup.textContent()).toContain(HOSTILE_ID);
    await popup.getByRole('button', { name: 'Later point' }).click();
    await eventually(() => popup.textContent()).toMatch(
      /07:07:30.*1\.83 steps\/s is 0\.73 m a step, under the limit of 4 m/,
    );
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    await expectAccessible(page);

    await page.keyboard.press('Escape');
    await eventually(() => popup.count()).toBe(0);
    await page.keyboard.press('Enter');
    await eventually(() => popup.textContent()).toContain('07:07:30');
  });

  test('the map and the timeline move each other, and a playback moves both', async () => {
    const page = await open({ participant: '1001' });
    const rows = journey('1001', MONDAY_S, 8);
    const clock = () => page.getByRole('timer').textContent();
    await eventually(() => drawn(page)).toMatchObject({ stays: 2 });
    const { x, y } = await pixelOf(page, rows[27]);
    await page.mouse.move(x, y);
    await eventually(clock).toBe('07:13:30');
    expect(await markerOffsetPx(page, rows[27])).toBeLessThan(2);

    const plot = page.getByRole('slider', { name: 'Modes and speeds' });
    const width = Number((await plot.boundingBox())?.width);
    await plot.hover({ position: { x: (width * 20) / (rows.length - 1), y: 30 } });
    await eventually(() => markerOffsetPx(page, rows[20])).toBeLessThan(3);
    expect(await page.locator('.episode[aria-current]').textContent()).toContain('Walk');

    await page
      .getByLabel('Playback speed')
      .selectOption({ index: (await page.getByLabel('Playback speed').locator('option').count()) - 1 });
    await page.getByRole('button', { name: 'Play', exact: true }).click();
    await eventually(clock).toBe('07:23:30');
    expect(await markerOffsetPx(page, rows[rows.length - 1])).toBeLessThan(2);
  });

  test('a leg is corrected in the list, and the correction undone on the map', async () => {
    const page = await open({ participant: HOSTILE_ID });
    const exported = () => outputOf(['export', 'legs', '--dataset', 'study', '--participant', HOSTILE_ID], { home });
    const ride = page.locator('.episode.leg > button').last();
    await ride.click();
    const before = await ride.textContent();
    await page.getByRole('button', { name: 'Air' }).click();
    await eventually(() => ride.textContent()).toContain('Air corrected');
    await eventually(async () => (await drawn(page))?.lines).toContain('air');
    expect(await page.getByRole('list', { name: 'Legend' }).textContent()).toContain('Air');
    expect(await page.getByRole('slider').getAttribute('aria-valuetext')).toContain('Diary: Air');
    expect(await exported()).toContain(',air,');

    // Between two points, where there is only the line.
    const rows = journey(HOSTILE_ID, MONDAY_S, 9);
    const [from, to] = [await pixelOf(page, rows[27]), await pixelOf(page, rows[28])];
    await page.mouse.click((from.x + to.x) / 2, from.y);
    const popup = page.getByRole('dialog', { name: 'Point' });
    await eventually(() => popup.textContent()).toContain('A user corrected it to air.');
    await expectAccessible(page);
    await popup.getByRole('button', { name: 'Undo' }).click();
    await eventually(() => ride.textContent()).toBe(before);
    await eventually(() => popup.textContent()).not.toContain('corrected');
    expect(await exported()).not.toContain(',air,');
  });

  test('a track that is not analysed is drawn plain, and can be analysed from the page', async () => {
    const page = await open({ dataset: 'new', participant: '1001', table: 'classified' });
    await eventually(() => drawn(page)).toMatchObject({ lines: ['track'] });
    await page.getByRole('button', { name: 'Apply the rules' }).click();
    await eventually(() => drawn(page)).toMatchObject({ transit: 8 });
    await page.getByRole('button', { name: 'Make the diaries' }).click();
    await eventually(() => page.locator('.episode.stay').count()).toBe(2);
  });
});
