import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { analyseDiary } from '../../server/jobs/analyse/analyse.ts';
import { correctLeg } from '../../server/jobs/diary/correct.ts';
import { simulateSensorCsv } from '../../server/simulation/sensor-csv.ts';
import { servedStudy } from '../support/server.ts';
import { eventually, expectAccessible, fileBrowser, HOSTILE_ID, openPage } from './page.ts';

const browser = await fileBrowser();
const MAP = "document.querySelector('.map').map";

/** The pixels of the map that are clearly in the green of walking. */
function walkPixels(page: Page) {
  return page.evaluate<number>(`new Promise((resolve) => {
    const map = ${MAP};
    map.once('render', () => {
      const { width, height } = map.getCanvas();
      const copy = new OffscreenCanvas(width, height).getContext('2d');
      copy.drawImage(map.getCanvas(), 0, 0);
      const { data } = copy.getImageData(0, 0, width, height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4) if (data[at + 1] > data[at] + 40 && data[at + 1] > data[at + 2] + 12) count++;
      resolve(count);
    });
    map.triggerRepaint();
  })`);
}

test.skipIf(!browser)('the cohort page builds its aggregates, draws them, and leads to a participant', async () => {
  const study = await servedStudy();
  await study.import(
    Buffer.concat(Array.from(simulateSensorCsv({ seed: 6, participants: 21, days: 1 }), (bytes) => Buffer.from(bytes))),
  );
  await study.import(`nid,timestamp,lat,lon\n${HOSTILE_ID},1468191600,1.35,103.8\n`);
  await analyseDiary(study.context, 'default');
  const { page } = await openPage(browser, `${study.address}?page=cohort`);

  await page.getByText('passes').waitFor();
  await eventually(() => walkPixels(page)).toBeGreaterThan(20);
  await page.getByRole('checkbox', { name: 'Walk' }).uncheck();
  await eventually(() => page.evaluate(`${MAP}.loaded()`)).toBe(true);
  await eventually(() => walkPixels(page)).toBe(0);

  await page.getByRole('radio', { name: 'Flows' }).check();
  const arrow = `(() => {
    const [found] = ${MAP}.getLayer('flow-arrows') ? ${MAP}.queryRenderedFeatures({ layers: ['flow-arrows'] }) : [];
    return found && { ...${MAP}.project(found.geometry.coordinates) };
  })()`;
  await eventually(() => page.evaluate(arrow)).toBeDefined();
  await page.locator('.map canvas').click({ position: await page.evaluate<{ x: number; y: number }>(arrow) });
  await eventually(() => page.getByRole('dialog', { name: 'Flow' }).textContent()).toMatch(/^\d+ trips?From the cell/);
  await expectAccessible(page);

  const table = page.getByRole('table', { name: 'Participants' });
  const ids = () => table.getByRole('link').allTextContents();
  const { body } = await study.ask('/datasets/default/cohort/participants');
  const byPoints = (body.participants as { id: string; points: number }[])
    .sort((a, b) => b.points - a.points)
    .map(({ id }) => id);
  await table.getByRole('button', { name: 'Points' }).click();
  await eventually(ids).toEqual(byPoints.slice(0, 20));
  await page.getByRole('button', { name: 'Next page' }).click();
  await eventually(ids).toEqual(byPoints.slice(20));
  await page.getByRole('searchbox').fill('<IMG');
  await eventually(ids).toEqual([HOSTILE_ID]);

  await table.getByRole('link').click();
  await eventually(async () => Object.fromEntries(new URL(page.url()).searchParams)).toMatchObject({
    page: 'map',
    participant: HOSTILE_ID,
  });
  expect(await page.locator('img[src="x"]').count()).toBe(0);

  await correctLeg(study.context, 'default', (await study.rows('legs'))[0].leg_id, 'air');
  await page.goBack();
  await page.getByRole('checkbox', { name: 'Air' }).waitFor();
  expect(await page.getByText('There are newer results').count()).toBe(0);
  await eventually(ids).toEqual([HOSTILE_ID]);
});
