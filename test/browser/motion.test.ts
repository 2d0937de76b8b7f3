import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { simulateMotionCsv } from '../../server/simulation/motion/motion-csv.ts';
import { servedStudy } from '../support/server.ts';
import { eventually, expectAccessible, fileBrowser, HOSTILE_ID, openPage } from './page.ts';

const browser = await fileBrowser();

const HOSTILE_LABEL = '<script>alert(2)</script>';
const START_MS = Date.UTC(2024, 4, 1, 8);

const sees = (page: Page, text: string) => eventually(() => page.locator('main').innerText()).toContain(text);
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const follow = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).click();
const shownMs = (page: Page) => {
  const { searchParams } = new URL(page.url());
  return Number(searchParams.get('until')) - Number(searchParams.get('from'));
};

/** Three people who walk for a minute and sit, and an hour later stand. */
function motionFile() {
  const bouts = [
    { activity: 'Walking', durationS: 60 },
    { activity: 'Sitting', durationS: 30 },
    { activity: 'Standing', durationS: 30, gapS: 3600 },
  ] as const;
  const users = [HOSTILE_ID, 'b', 'c'].map((user, index) => ({ seed: 5, index, user, bouts, startMs: START_MS }));
  const csv = Buffer.concat([...simulateMotionCsv(users)]).toString();
  const buffer = Buffer.from(csv.replaceAll('Sitting', HOSTILE_LABEL).replaceAll('Standing', 'constructor'));
  return { name: 'pockets.csv', mimeType: 'text/csv', buffer };
}

/** What the chart says at its cursor, after some keys. */
async function readingAfter(page: Page, ...keys: string[]) {
  for (const key of keys) await page.getByRole('slider').press(key);
  return page.getByRole('slider').getAttribute('aria-valuetext');
}

describe.skipIf(browser === null)('the motion page', () => {
  test('motion data goes from a file to axes, activities, scores and the map’s timeline', async () => {
    const study = await servedStudy();
    const { page } = await openPage(browser, study.address.href);
    await page.getByLabel('Choose files').setInputFiles(motionFile());
    await sees(page, 'Gravity\nIncluded\nRate\n50 Hz');
    await page.getByLabel('Column of true activity').selectOption('none');
    await eventually(() => page.locator('main table').innerText()).not.toContain('Walking');
    await page.getByLabel('Column of true activity').selectOption({ label: 'activity' });
    await eventually(() => page.locator('main table').innerText()).toContain('Walking');
    await expectAccessible(page);
    await press(page, 'Import and analyse');
    await sees(page, 'Samples added\n18,000');
    await eventually(() => page.getByLabel('All datasets').innerText()).toContain('18,000');
    await follow(page, 'Cohort');
    await sees(page, 'This dataset has no points');

    await page.goto(study.address.href);
    await sees(page, `Motion of participant ${HOSTILE_ID}`);
    await sees(page, HOSTILE_LABEL);
    await eventually(() => readingAfter(page, 'Home', 'PageUp')).toMatch(
      /x: .*y: .*z: .*m\/s², Predicted: Walking, True: Walking$/,
    );
    await press(page, 'Next recording');
    await eventually(async () => shownMs(page)).toBe(29_980);
    await eventually(() => readingAfter(page, 'End')).toContain('True: constructor');
    const closeUp = page.waitForResponse(
      async (response) => response.url().includes('/signal') && (await response.json()).startMs.length < 25,
    );
    await readingAfter(page, ...'++++++++');
    const { x } = await (await closeUp).json();
    expect(x.min).toEqual(x.max);
    await eventually(async () => shownMs(page)).toBe(200);

    await page.getByLabel(/^Preset/).selectOption('window');
    await press(page, 'Score on unseen participants');
    await sees(page, 'Unseen participants. In each of 3 folds');
    expect(await page.locator('.confusion tbody th').allInnerTexts()).toEqual(
      expect.arrayContaining([HOSTILE_LABEL, 'constructor', 'Walking']),
    );
    await press(page, 'Train');
    await eventually(() => page.getByRole('combobox', { name: 'Model' }).inputValue()).toBe('default model');
    await press(page, 'Score against the labels');
    await sees(page, 'Seen participants. Labels of 3 of the 3');
    await press(page, 'Predict');
    await sees(page, 'The model “default model” gave an activity');
    expect(await page.locator('main :is(img, script)').count()).toBe(0);
    await expectAccessible(page);

    await page.setViewportSize({ width: 390, height: 760 });
    expect(
      await page.evaluate('[...document.querySelectorAll("nav, main")].map((e) => e.scrollWidth - e.clientWidth)'),
    ).toEqual([0, 0]);

    const fixes = Array.from(
      { length: 20 },
      (_, at) => `${HOSTILE_ID},${START_MS + at * 4000},${1.3 + at * 5e-5},103.8\n`,
    );
    await study.import(`participant,time,lat,lon\n${fixes.join('')}`);
    await page.goto(study.address.href);
    await eventually(() => readingAfter(page, 'End')).toContain(`Activity: ${HOSTILE_LABEL}`);
    await follow(page, 'Show motion');
    await eventually(() => readingAfter(page)).toMatch(/^16:01:16.*True: <script>/);
  });
});
