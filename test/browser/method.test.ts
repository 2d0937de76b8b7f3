import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { analyseDiary } from '../../server/jobs/analyse/analyse.ts';
import { labelledCsv, labelledDay } from '../jobs/models/labelled.ts';
import { commuteCsv } from '../support/csv.ts';
import { servedStudy } from '../support/server.ts';
import { eventually, expectAccessible, fileBrowser, HOSTILE_ID, openPage } from './page.ts';

const browser = await fileBrowser();

const openTab = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).click();
const press = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();

test.skipIf(!browser)(
  'shows the funnel and the plot, and previews and applies a changed threshold',
  async () => {
    const study = await servedStudy();
    await study.import(commuteCsv([HOSTILE_ID], 60));
    await study.import(commuteCsv(['b']));
    await study.analyse();
    const transitRows = async () => (await study.rows('classified')).filter(({ mode }) => mode === '0').length;
    const { page } = await openPage(browser, `${study.address}?page=method`);

    await eventually(() => page.locator('.funnel strong').allTextContents()).toEqual([
      '150',
      '148',
      '148',
      expect.any(String),
    ]);
    expect(await page.locator('.funnel').textContent()).toContain('−2 first of their track');
    await expectAccessible(page);

    await openTab(page, 'Rules');
    const paintedPixels = `document.querySelector('.speed-plot canvas')?.getContext('2d').getImageData(0, 0, 700, 400).data.filter(Boolean).length ?? 0`;
    await eventually(() => page.evaluate<number>(paintedPixels)).toBeGreaterThan(0);
    const boundary = () => page.locator('.boundary.draft').getAttribute('d');
    const published = await boundary();
    const field = page.getByLabel('Transit speed', { exact: true });
    await field.fill('fast');
    await page.getByText('Enter a number of 0 or more.').waitFor();
    await field.fill('0.5');
    await eventually(boundary).not.toBe(published);
    expect(page.url()).toContain('transitSpeed=0.5');

    await page.getByText('20 of 60 points would change').waitFor();
    const choice = page.getByLabel('Participant to preview');
    expect(await choice.locator('option').allTextContents()).toEqual([HOSTILE_ID, 'b']);
    await choice.selectOption('b');
    await page.getByText('30 from walking to transit').waitFor();
    const drawnChanges = `document.querySelector('.map').map.getSource('changed')?.getData().then(({ features }) => features.length)`;
    await eventually(() => page.evaluate(drawnChanges)).toBe(30);
    await expectAccessible(page);
    expect(await transitRows()).toBe(50);

    await press(page, 'Apply to all 2 participants');
    await page.getByText('None of 90 points would change').waitFor();
    expect(await transitRows()).toBe(100);
    await press(page, 'Reset to 4');
    await page.getByText('30 from transit to walking').waitFor();

    await openTab(page, 'Clusters');
    await page.getByLabel('k = 3').check();
    await eventually(() => page.locator('.centre').count()).toBe(3);
    await expectAccessible(page);

    await openTab(page, 'Models');
    await page.getByText('This dataset has no labels').waitFor();
  },
  90_000,
);

test.skipIf(!browser)(
  'trains a model, says whom it has seen, and makes the diaries with it',
  async () => {
    const study = await servedStudy();
    await study.import(labelledCsv(...[HOSTILE_ID, 'b'].map((name) => labelledDay(name, ['walk', 'bike']))));
    await analyseDiary(study.context, 'default');
    const legModes = async () => (await study.rows('legs')).map(({ mode }) => mode);
    expect(await legModes()).not.toContain('bike');
    const { page } = await openPage(browser, `${study.address}?page=method&tab=models`);

    await press(page, 'Score');
    await page.getByText('Unseen participants.', { exact: true }).waitFor();
    const matrix = page.getByRole('table', { name: /Confusion matrix/ });
    expect(await matrix.getByRole('rowheader').allTextContents()).toEqual(['Walk', 'Bike', 'Precision']);

    await page.getByLabel('Name of the model').fill(HOSTILE_ID);
    await press(page, 'Train');
    await page.getByRole('rowheader', { name: HOSTILE_ID }).waitFor();
    await page.getByLabel('What to score').selectOption(`model:${HOSTILE_ID}`);
    await press(page, 'Score');
    await page.getByText('Labels of 2 of the 2 participants were used in training.').waitFor();
    const { body: scores } = await study.send('POST', '/datasets/default/evaluations', { model: HOSTILE_ID });
    expect(
      await matrix
        .locator('.correct')
        .evaluateAll((cells) => cells.map((cell) => Number(cell.firstChild?.textContent))),
    ).toEqual([scores.confusion.walk.walk, scores.confusion.bike.bike]);
    await page.emulateMedia({ colorScheme: 'dark' });
    await expectAccessible(page);

    await openTab(page, 'Try in the diary');
    await page.getByRole('rowheader', { name: 'Bike' }).waitFor();
    await press(page, 'Apply to all 2 participants');
    await page.getByText('Applied.').waitFor();
    expect(await legModes()).toContain('bike');
    await expectAccessible(page);
  },
  90_000,
);
