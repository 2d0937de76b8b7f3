import { buffer } from 'node:stream/consumers';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { commuteCsv } from '../support/csv.ts';
import { holdUp } from '../support/database.ts';
import { servedStudy } from '../support/server.ts';
import { eventually, expectAccessible, fileBrowser, HOSTILE_ID, openPage } from './page.ts';

const browser = await fileBrowser();

const sees = (page: Page, text: string) => eventually(() => page.locator('main').innerText()).toContain(text);
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

function drop(page: Page, name: string, content: string) {
  return page.evaluate(`{
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([${JSON.stringify(content)}], ${JSON.stringify(name)}));
    document.querySelector('header').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }`);
}

describe.skipIf(browser === null)('the import page', () => {
  test('an empty app takes a file whose columns and dates must be corrected, and shows its rejects', async () => {
    const study = await servedStudy();
    const { page } = await openPage(browser, study.address.href);
    await sees(page, 'Start with your GPS logs');
    await expectAccessible(page);

    const row = (minute: number, lat: string) => `${HOSTILE_ID};03/04/2024 08:${minute};${lat};103.8\n`;
    const rows = Array.from({ length: 40 }, (_, at) => row(10 + at, at < 28 ? `1.3${at}` : HOSTILE_ID));
    await drop(page, `${HOSTILE_ID}.csv`, `${HOSTILE_ID};wann;hoch;quer\n${rows.join('')}`);
    await sees(page, 'Choose Latitude and Longitude above their columns.');
    await sees(page, `“${HOSTILE_ID}.csv” cannot be imported`);
    await expectAccessible(page);
    for (const [header, role] of Object.entries({ [HOSTILE_ID]: 'participant', hoch: 'lat', quer: 'lon' })) {
      await page.getByLabel(`Role of ${header}`).selectOption(role);
    }
    await sees(page, 'Choose Time above its column.');
    await page.getByLabel('Role of wann').selectOption('time');
    await sees(page, 'Choose the “Order of dates”.');
    await page.getByLabel('Order of dates').selectOption('dmy');
    await sees(page, '3 Apr 2024, 16:10:00');
    expect(await page.locator('main').innerText()).not.toMatch(/--\w/);
    await page.getByLabel('Time zone').selectOption('Asia/Singapore');
    await page.reload();
    await sees(page, '3 Apr 2024, 00:10:00');
    expect(await study.count('datasets')).toBe(0);

    await press(page, 'Import and analyse');
    await sees(page, 'Imported 1 file into “default”');
    await sees(page, '… is not a latitude');
    await press(page, 'Next rejects');
    await eventually(() => page.getByLabel('Rejected rows').locator('tbody tr').count()).toBe(2);
    await sees(page, row(49, HOSTILE_ID).trim());
    const download = await page.getByRole('link', { name: 'Download as CSV' }).getAttribute('href');
    expect(await (await fetch(new URL(download as string, study.address))).text()).toContain('is not a latitude');
    expect(await page.locator('main img').count()).toBe(0);
    await expectAccessible(page);
    await press(page, 'Show the first participant’s map');
    expect(Object.fromEntries(new URL(page.url()).searchParams)).toMatchObject({
      page: 'map',
      participant: HOSTILE_ID,
    });
  });

  test('an import of a zip outlives a reload and can be cancelled; a dataset can be changed and deleted', async () => {
    const study = await servedStudy();
    await study.import(commuteCsv(['a']));
    const zip = new ZipFile();
    for (const id of ['b', 'c']) zip.addBuffer(Buffer.from(commuteCsv([id])), `${id}.csv`);
    zip.end();
    const file = { name: 'week.zip', mimeType: 'application/zip', buffer: await buffer(zip.outputStream) };
    const { page } = await openPage(browser, `${study.address.href}?page=import`);
    const start = async (heldTable: string) => {
      await page
        .getByLabel('Choose files')
        .setInputFiles([file, { ...file, name: 'stray.csv', buffer: Buffer.from('a,b\nc,d\n') }]);
      await page.getByLabel('Leave out stray.csv').check();
      await sees(page, 'week.zip/b.csv and 1 file like it');
      await page.getByLabel('Import into').selectOption('default');
      const hold = await holdUp(study.url, heldTable);
      await press(page, 'Import and analyse');
      await hold.reached();
      return hold;
    };
    const cancel = async (hold: Awaited<ReturnType<typeof holdUp>>) => {
      await Promise.all([page.waitForRequest((request) => request.method() === 'DELETE'), press(page, 'Cancel')]);
      await study.ask('/datasets');
      await hold.release();
    };
    const points = async () => (await study.ask('/datasets')).body.datasets[0].points;

    const storing = await start('chunks');
    await page.reload();
    await sees(page, 'Cancelling now stores nothing.');
    await cancel(storing);
    await sees(page, 'Cancelled. Nothing was stored.');
    expect(await points()).toBe(90);

    const analysing = await start('runs');
    await page.evaluate('sessionStorage.clear()');
    await page.reload();
    await sees(page, 'Cancelling now keeps them');
    await cancel(analysing);
    await sees(page, 'The analysis was cancelled.');
    expect(await points()).toBe(270);

    await page.getByLabel('Time zone of default').selectOption('Europe/Berlin');
    await sees(page, 'now follows Europe/Berlin');
    await press(page, 'Delete default');
    await sees(page, 'This removes 270 points of 3 participants');
    await expectAccessible(page);
    await press(page, 'Delete for good');
    await sees(page, 'Start with your GPS logs');
    expect(await study.count('datasets')).toBe(0);
  });
});
