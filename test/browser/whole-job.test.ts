import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { parseCsv } from '../support/csv.ts';
import { servedStudy } from '../support/server.ts';
import { eventually, fileBrowser, HOSTILE_ID, openPage } from './page.ts';
import { journey, MONDAY_S } from './synthetic-cohort.ts';

const browser = await fileBrowser();

test.skipIf(!browser)(
  'a researcher imports, corrects, changes a threshold and exports, by the page alone',
  async () => {
    const { page } = await openPage(browser, (await servedStudy()).address.href);
    const press = (name: string | RegExp) => page.getByRole('button', { name }).first().click();
    const visit = (name: string) => page.getByRole('navigation', { name: 'Pages' }).getByRole('link', { name }).click();
    async function exported(table: string) {
      await visit('Export');
      await page.getByRole('radio', { name: new RegExp(`^${table} `) }).check();
      const link = page.getByRole('link', { name: `Download ${table}.csv` });
      const [download] = await Promise.all([page.waitForEvent('download'), link.click()]);
      return parseCsv(await text(await download.createReadStream()));
    }
    const transitPoints = async () => (await exported('classified')).filter(({ mode }) => mode === '0').length;

    const buffer = Buffer.from(['nid,timestamp,lat,lon,steps', ...journey(HOSTILE_ID, MONDAY_S, 9)].join('\n'));
    await page.getByLabel('Choose files').setInputFiles({ name: 'monday.csv', mimeType: 'text/csv', buffer });
    await press('Import and analyse');
    await press('Show the first participant’s map');

    const ride = page.locator('.episode.leg > button').last();
    await ride.click();
    await press(/^Air$/);
    await eventually(() => ride.textContent()).toContain('Air corrected');
    expect((await exported('legs')).at(-1)).toMatchObject({ participant: HOSTILE_ID, mode: 'air' });
    expect(await transitPoints()).toBeGreaterThan(0);

    await visit('Method');
    await page.getByRole('link', { name: 'Change thresholds' }).click();
    await page.getByText('Which points count').click();
    await page.getByLabel('Max speed').fill('3');
    await page.getByText(/points would change:/).waitFor();
    await press(/^Apply to/);
    await page.getByText(/change not applied yet/).waitFor({ state: 'detached' });
    expect(await transitPoints()).toBe(0);
  },
);
