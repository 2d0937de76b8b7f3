import { test } from 'vitest';
import { servedStudy } from '../support/server.ts';
import { eventually, fileBrowser, openPage } from './page.ts';
import { COHORT_CSV } from './synthetic-cohort.ts';

const browser = await fileBrowser();

test.skipIf(!browser)('the time chart follows keys, mouse, fingers, playback and the colour scheme', async () => {
  const study = await servedStudy();
  await study.import(COHORT_CSV);
  await study.analyse();
  const { page } = await openPage(browser, `${study.address}?page=map&participant=1001&day=2016-07-11`);
  const chart = page.locator('.time-plot');
  const number = async (name: string) => Number(await chart.getAttribute(`aria-value${name}`));
  const picture = () => chart.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  const wholeS = await number('max');
  const box = (await chart.boundingBox()) as { x: number; y: number; width: number };
  const at = (share: number) => ({ x: Math.round(box.x + share * box.width), y: box.y + 20 });
  const hover = (share: number) => page.mouse.move(at(share).x, at(share).y);
  /** The part of the extent that lies between a quarter and three quarters of the width. */
  async function expectMiddle(from: number, until: number) {
    for (const [share, expected] of [
      [0.25, from],
      [0.75, until],
    ]) {
      await hover(share);
      await eventually(async () => (await number('now')) / wholeS).toBeCloseTo(expected, 2);
    }
  }

  await chart.press('Home');
  await chart.press('ArrowRight');
  await eventually(() => chart.getAttribute('aria-valuetext')).toMatch(/^07:0\d:[03]5, .*speed/);
  await expectMiddle(0.25, 0.75);

  await chart.press('+');
  await expectMiddle(0.5, 0.75);
  await page.mouse.down();
  await hover(0.95);
  await page.mouse.up();
  await expectMiddle(0.4, 0.65);
  await page.getByRole('button', { name: 'Show the whole time' }).click();
  await hover(0.5);
  await page.mouse.wheel(0, -250);
  await eventually(() => page.getByRole('button', { name: 'Zoom out of time' }).isEnabled()).toBe(true);
  await expectMiddle(0.375, 0.625);

  const screen = await page.context().newCDPSession(page);
  for (const [type, shares] of [
    ['touchStart', [0.4, 0.6]],
    ['touchMove', [0.35, 0.65]],
    ['touchMove', [0.3, 0.7]],
    ['touchEnd', []],
  ] as const)
    await screen.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: shares.map((share, id) => ({ ...at(share), id })),
    });
  await expectMiddle(0.4375, 0.5625);

  const light = await picture();
  await page.emulateMedia({ colorScheme: 'dark' });
  await eventually(picture).not.toBe(light);

  await chart.press('End');
  await chart.press('PageDown');
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await eventually(() => number('now')).toBe(wholeS);
  await page.getByRole('button', { name: 'Play', exact: true }).waitFor();
});
