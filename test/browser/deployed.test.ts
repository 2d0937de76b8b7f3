/** A server that needs tokens: the login, a reader's view, phones that send, and the recorder. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { MapLibreMap } from 'maplibre-gl';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { outputOf, serve, temporaryHome } from '../support/cli.ts';
import { SENSOR_HEADER, toCsv } from '../support/csv.ts';
import { eventually, expectAccessible, fileBrowser, HOSTILE_ID, openPage } from './page.ts';
import { journey, MONDAY_S } from './synthetic-cohort.ts';

const browser = await fileBrowser();

const sees = (page: Page, text: string) => eventually(() => page.locator('main').innerText()).toContain(text);
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const follow = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).click();

describe.skipIf(browser === null)('a server that needs tokens', () => {
  let server: Awaited<ReturnType<typeof serve>>;
  let manager: string;

  async function ask(method: string, path: string, body?: object) {
    const response = await fetch(`${server.url}/api/v1/${path}`, {
      method,
      headers: { authorization: `Bearer ${manager}`, ...(body && { 'content-type': 'application/json' }) },
      body: JSON.stringify(body),
    });
    return response.text();
  }
  const newToken = async (request: object) => JSON.parse(await ask('POST', 'tokens', request)).tokens[0];

  async function logIn(page: Page, token: string) {
    await page.getByLabel('Token').fill(token);
    await press(page, 'Log in');
  }

  beforeAll(async () => {
    const home = temporaryHome();
    const file = join(home, 'school.csv');
    writeFileSync(file, toCsv(SENSOR_HEADER, journey('1001', MONDAY_S, 8)));
    server = await serve({ home }, ['--require-token', '--basemap', 'none']);
    manager = (await outputOf(['tokens', 'create', '--role', 'manage'], { home })).trim();
    await outputOf(['import', file, '--dataset', 'school'], { home });
    for (const method of ['rules', 'diary']) await ask('POST', `datasets/school/runs/${method}`, {});
  });
  afterAll(() => server?.stop());

  test('a reader logs in, is offered nothing that would be refused, and is led back when revoked', async () => {
    const reader = await newToken({ role: 'read', dataset: 'school' });
    const { page, problems } = await openPage(browser, `${server.url}/?page=method&tab=rules`);
    await page.setViewportSize({ width: 390, height: 760 });
    await logIn(page, 'wrong');
    await sees(page, 'That token is not known');
    await expectAccessible(page);
    await logIn(page, reader.token);
    await sees(page, 'would change');
    expect(await page.getByRole('button', { name: /^Apply/ }).count()).toBe(0);
    expect(await page.getByRole('link', { name: /^(Import|Models)$/ }).count()).toBe(0);
    for (const [link, text] of [
      ['Diary', 'Modes were detected by'],
      ['Funnel', 'Try thresholds'],
      ['Live', 'No phone has sent'],
      ['Motion', 'no motion data'],
      ['Export', 'The same from a terminal'],
      ['Map', 'Times are in'],
    ]) {
      await follow(page, link);
      await sees(page, text);
    }
    await page.locator('.episode.leg > button').first().click();
    await sees(page, 'Detected:');
    expect(await page.getByRole('button', { name: /^(Undo|Erase)/ }).count()).toBe(0);
    expect(problems).toEqual([]);

    await ask('DELETE', `tokens/${reader.id}`);
    await follow(page, 'Cohort');
    await sees(page, 'Your login has ended');
    expect(page.url()).toContain('page=cohort');
    expect(problems.splice(0).filter((problem) => !problem.includes('401'))).toEqual([]);
  });

  test('a phone that is set up from the guide appears, and its map grows under a still camera', async () => {
    const { page, problems } = await openPage(browser, `${server.url}/?page=live&dataset=phones`);
    await page.setViewportSize({ width: 390, height: 760 });
    await logIn(page, manager);
    await page.getByLabel('Participant').fill(HOSTILE_ID);
    await press(page, 'Make a token');
    await sees(page, 'it cannot be shown again');
    await expectAccessible(page);
    expect(await page.getByLabel('Pages').evaluate((nav) => nav.scrollWidth - nav.clientWidth)).toBe(0);
    const template = await page.locator('dt:text-is("OsmAnd") + dd').innerText();
    const startS = Math.floor(Date.now() / 1000) - 2;
    const send = (step: number) =>
      fetch(template.replace(/\{(\d)\}/g, (_, place) => String([1.35 + step / 1e4, 103.8, startS + step][place])));
    await send(0);
    await sees(page, 'Show the phones');
    expect(await page.locator('main').innerText()).toContain(template);
    await follow(page, 'Show the phones');
    await sees(page, '1.3500, 103.8000');
    await page.locator('.live-marker').click();
    await sees(page, 'by OsmAnd or Traccar');
    await expectAccessible(page);

    await page.getByRole('list').getByRole('link', { name: HOSTILE_ID }).click();
    await sees(page, 'Sending live');
    const shown = () =>
      page.locator('.map').evaluate(async ({ map }: HTMLElement & { map?: MapLibreMap }) => ({
        dots: map?.getSource('dots')?.serialize().data.features.length,
        camera: map?.getCenter().toArray(),
      }));
    await eventually(async () => (await shown()).camera?.[0]).toBeCloseTo(103.8);
    const before = await shown();
    await send(1);
    await sees(page, '1.3501, 103.8000');
    await eventually(async () => (await shown()).dots).toBeGreaterThan(before.dots);
    expect((await shown()).camera).toEqual(before.camera);

    expect(problems).toEqual([]);
    await press(page, 'Log out');
    await sees(page, 'Log in to see it');
    // A refresh may have been on its way.
    expect(problems.splice(0).filter((problem) => !problem.includes('401'))).toEqual([]);
  });

  test('the recorder keeps what it could not send through a reload, and it is stored with its label', async () => {
    const { token } = await newToken({ role: 'send', dataset: 'pockets', participants: [HOSTILE_ID] });
    const { page, problems } = await openPage(browser, server.url);
    const context = page.context();
    await context.grantPermissions(['geolocation', 'accelerometer', 'gyroscope']);
    await context.setGeolocation({ latitude: 1.25, longitude: 103.75, accuracy: 8 });
    await logIn(page, token);
    await sees(page, `as participant ${HOSTILE_ID} of the study pockets`);
    expect(page.url()).toBe(`${server.url}/record.html`);

    await context.route('**/live/recordings', (route) => route.abort());
    await page.getByLabel('Walking').check();
    await press(page, 'Start');
    await sees(page, 'to within 8 m');
    const shake = (z: number) =>
      page.evaluate((z) => {
        const [accelerationIncludingGravity, rotationRate] = [
          { x: 1, y: 2, z },
          { alpha: 180, beta: 0, gamma: -90 },
        ];
        dispatchEvent(new DeviceMotionEvent('devicemotion', { accelerationIncludingGravity, rotationRate }));
      }, z);
    await shake(9.5);
    await page.getByLabel('Other…').check();
    await page.getByLabel('Your own label').fill('Skating');
    await page.keyboard.press('Enter');
    await sees(page, 'The label is “Skating”');
    await shake(7.5);
    await press(page, 'Stop');
    await sees(page, 'The server cannot be reached');
    await sees(page, 'Motion samples\t0\t4');
    await expectAccessible(page);

    await page.reload();
    await sees(page, 'Motion samples\t0\t4');
    await context.unrouteAll();
    await page.evaluate(() => dispatchEvent(new Event('online')));
    await sees(page, 'Motion samples\t4\t0');
    expect(problems.splice(0).filter((problem) => !problem.includes('ERR_FAILED'))).toEqual([]);

    const exported = (table: string) => eventually(() => ask('GET', `datasets/pockets/exports/${table}`));
    await exported('points').toMatch(/1\.25,103\.75.*walk/);
    await exported('samples').toMatch(/Walking,\d+,1,2,9\.5,.*\n.*Skating,\d+,1,2,7\.5,/);
    await exported('samples').toContain('3.1416,0,-1.5708');
  });
});
