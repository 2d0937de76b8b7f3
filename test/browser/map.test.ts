import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { modetrail, serve, temporaryHome } from '../support/cli.ts';
import { launchChromium } from './chromium.ts';
import { chooseFile, clickPosition, download, drawn, dropFile, openPage } from './map-page.ts';
import { COHORT_CSV, CROWD_CSV, HOSTILE_CSV, HOSTILE_ID } from './synthetic-cohort.ts';

const browser = await launchChromium();
afterAll(() => browser?.close());

const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 30_000 });

describe.skipIf(browser === null)('the map page, on the running stack', () => {
  let home: string;
  let server: Awaited<ReturnType<typeof serve>>;
  let page: Page;
  let problems: string[];

  beforeAll(async () => {
    home = temporaryHome();
    server = await serve({ home });
  });
  afterAll(() => server?.stop());

  beforeEach(async () => {
    ({ page, problems } = await openPage(browser as Browser, server.url));
    await page.getByText('Loading…').waitFor({ state: 'hidden' });
  });
  afterEach(async () => {
    await page.context().close();
    expect(problems).toEqual([]);
  });

  const title = () => page.locator('.toolbar h2').textContent();
  const uploadCard = () => page.getByRole('region', { name: 'Upload' });

  /** An empty app does not ask which dataset a file is for. */
  async function nameDatasetIfAsked(name: string) {
    await uploadCard().waitFor();
    const field = page.getByLabel('Import into dataset');
    if (!(await field.isVisible())) return;
    await field.fill(name);
    await field.press('Enter');
  }

  test('from an empty app to a map and the right CSV', async () => {
    await page.getByRole('heading', { name: 'Start with a file of GPS points' }).waitFor();
    await chooseFile(page, 'cohort.csv', COHORT_CSV);
    await eventually(() => uploadCard().textContent()).toContain('Added 86 points of 2 participants');
    await uploadCard().getByRole('button', { name: 'Close' }).click();
    // The first of a journey's 20 rows on foot has no row before it, and so no speed.
    await eventually(() => drawn(page)).toEqual({ walking: 19, transit: 8, activityPoints: 1, track: true });

    await page.getByRole('radio', { name: '1002' }).check();
    await eventually(() => drawn(page)).toMatchObject({ walking: 38, transit: 18 });
    await page.getByLabel('Day', { exact: true }).selectOption('2016-07-11');
    await eventually(() => drawn(page)).toMatchObject({ walking: 19, transit: 12 });
    await page.getByRole('radio', { name: 'Cleaned' }).check();
    const cleanedMonday = { walking: 2, transit: 12, activityPoints: 2, track: true };
    await eventually(() => drawn(page)).toEqual(cleanedMonday);
    expect(await page.getByRole('region', { name: 'Legend' }).textContent()).toContain('Transit38.7%');

    const exported = (await modetrail(['export', 'cleaned'], { home })).stdout;
    const [header, ...rows] = exported.trimEnd().split('\n');
    const ofParticipant = rows.filter((row) => row.startsWith('1002,'));
    expect(ofParticipant).toHaveLength(14 + 7);
    expect(await download(page, 'The whole dataset')).toBe(exported);
    expect(await download(page, 'This participant')).toBe(`${[header, ...ofParticipant].join('\n')}\n`);
    expect(await download(page, 'This day')).toBe(`${[header, ...ofParticipant.slice(0, 14)].join('\n')}\n`);

    await page.reload();
    await eventually(() => drawn(page)).toEqual(cleanedMonday);
    await page.goBack();
    await eventually(() => drawn(page)).toMatchObject({ walking: 19, transit: 12 });
  });

  test('a popup shows users’ text as text, and times in the dataset’s zone', async () => {
    await dropFile(page, `${HOSTILE_ID}.csv`, HOSTILE_CSV);
    await nameDatasetIfAsked('hostile');
    await eventually(title).toBe(HOSTILE_ID);
    await eventually(() => drawn(page)).toMatchObject({ transit: 9 });
    await uploadCard().getByRole('button', { name: 'Close' }).click();

    await clickPosition(page, 103.8, 1.35);
    const popup = page.getByRole('dialog', { name: 'Point' });
    await eventually(() => popup.textContent()).toContain(HOSTILE_ID);
    expect(await popup.textContent()).toMatch(/11 Jul 2016Time07:02:00 Asia\/Singapore.*Activity pointYes/);
    await popup.getByRole('button', { name: 'Later point' }).click();
    await eventually(() => popup.textContent()).toMatch(/07:02:30.*1\.83 steps\/s/);
    expect(await page.locator('img[src="x"]').count()).toBe(0);

    await page.keyboard.press('Escape');
    await eventually(() => popup.count()).toBe(0);
    await page.keyboard.press('Enter');
    await eventually(() => popup.textContent()).toContain('Transit');
  });

  test('the list pages, searches and follows the arrow keys', async () => {
    await chooseFile(page, 'crowd.csv', CROWD_CSV);
    await nameDatasetIfAsked('crowd');
    const ids = () => page.locator('.choice strong').allTextContents();
    await eventually(ids).toHaveLength(50);
    await page.getByRole('radio', { name: 'p100' }).press('ArrowDown');
    await eventually(title).toBe('p101');
    await page.getByRole('button', { name: 'Next page' }).click();
    await eventually(ids).toEqual(['p150']);
    await page.getByRole('searchbox').fill('p123');
    await eventually(ids).toEqual(['p123']);
  });

  test('a file with no coordinates is refused with the server’s reason', async () => {
    await chooseFile(page, 'marks.csv', 'participant,time,mark\na,2016-07-11T07:00:00Z,7\n');
    await nameDatasetIfAsked('marks');
    await eventually(() => page.getByRole('alert').textContent()).toMatch(/The upload failed.*marks\.csv/);
    // Chromium itself logs every refused request.
    expect(problems.splice(0)).toEqual([expect.stringMatching(/status of 4\d\d/)]);
  });
});
