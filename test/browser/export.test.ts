import { execFileSync } from 'node:child_process';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pseudonymOf, sharingOf } from '../../server/jobs/privacy/sharing.ts';
import { shellWord } from '../../web/export/command-line.ts';
import { schoolDay } from '../analysis/diary/journey.ts';
import { parseCsv } from '../support/csv.ts';
import { HHAR_HEADER, hharRows, importMotionFiles } from '../support/motion-tables.ts';
import { servedStudy } from '../support/server.ts';
import { eventually, expectAccessible, fileBrowser, HOSTILE_ID, openPage } from './page.ts';
import { COHORT_CSV } from './synthetic-cohort.ts';

const browser = await fileBrowser();
const ZONES = {
  features: [
    {
      type: 'Feature',
      properties: { name: 'Island' },
      geometry: {
        type: 'Polygon',
        coordinates: [
          [
            [103, 1],
            [105, 1],
            [105, 2],
            [103, 2],
          ],
        ],
      },
    },
  ],
};

test.skipIf(process.platform === 'win32')('a shell reads a quoted word as it was', () => {
  const words = [
    HOSTILE_ID,
    "it's",
    '$HOME `id` \\ * ~',
    'a\nb',
    '',
    ...fc.sample(fc.string(), { seed: 6, numRuns: 200 }),
  ];
  const echoed = execFileSync('sh', ['-c', `printf '%s\\0' ${words.map(shellWord).join(' ')}`], { encoding: 'utf8' });
  expect(echoed.split('\0').slice(0, -1)).toEqual(words);
});

test.skipIf(!browser)('tables are analysed, filtered, previewed and downloaded from the page', async () => {
  const study = await servedStudy();
  await study.import(COHORT_CSV);
  await study.import(`participant,time,lat,lon\n${schoolDay().rows('ben').join('')}`);
  const { page, problems } = await openPage(browser, `${study.address}?page=export&participant=1002&day=2016-07-12`);
  const command = () => page.locator('.export-command').innerText();
  const choose = (table: string) => page.getByRole('radio', { name: new RegExp(`^${table} `) }).check();
  async function downloaded(role: 'link' | 'button') {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole(role, { name: /^Download/ }).click(),
    ]);
    return { name: download.suggestedFilename(), content: await text(await download.createReadStream()) };
  }

  expect(await page.getByRole('button', { name: /^Download/ }).isDisabled()).toBe(true);
  await page.getByRole('button', { name: 'Apply the rules' }).click();
  expect(await downloaded('link')).toEqual({
    name: 'default-1002-cleaned.csv',
    content: await study.csv('cleaned', { participants: ['1002'], from: '2016-07-12', to: '2016-07-12' }),
  });
  expect(await command()).toBe(
    'modetrail export cleaned --participant 1002 --from 2016-07-12 --to 2016-07-12 --out cleaned.csv',
  );

  const participant = page.getByLabel('Participant', { exact: true });
  await participant.fill(HOSTILE_ID);
  await participant.press('Enter');
  await page.getByText('There are no such rows.').waitFor();
  await page.getByLabel('From', { exact: true }).fill('2016-07-11');
  await page.getByRole('cell', { name: HOSTILE_ID }).first().waitFor();
  expect(await command()).toContain(`--participant '${HOSTILE_ID}' --from 2016-07-11 --to 2016-07-12`);
  await expectAccessible(page);

  await participant.fill('nobody');
  await participant.press('Enter');
  await eventually(() => page.getByRole('alert').innerText()).toMatch(/no participant "nobody"/);
  expect(await page.getByRole('link', { name: /^Download/ }).count()).toBe(0);
  await eventually(async () => problems).toEqual([expect.stringContaining('404')]);
  problems.length = 0;
  await page.getByRole('button', { name: 'Clear the filter' }).click();

  await choose('modal-split');
  await page.getByRole('button', { name: 'Make the diaries' }).click();
  const formats = () => page.getByRole('radiogroup', { name: 'Format' }).locator('label').allInnerTexts();
  expect(await formats()).toEqual(['CSV', 'Parquet']);
  await page.getByRole('checkbox', { name: 'participant' }).check();
  await page.getByRole('columnheader', { name: 'participant', exact: true }).waitFor();
  await page.getByRole('radio', { name: 'Spark' }).check();
  expect((await downloaded('link')).name).toBe('default-modal-split.zip');
  expect(await command()).toBe('modetrail export modal-split --by participant --format spark --out modal-split/');

  await choose('flows');
  const buffer = Buffer.from(JSON.stringify(ZONES));
  await page
    .getByLabel('GeoJSON file')
    .setInputFiles({ name: 'my zones.geojson', mimeType: 'application/json', buffer });
  await page.getByRole('cell', { name: 'Island' }).first().waitFor();
  expect(parseCsv((await downloaded('button')).content)).toMatchObject([{ origin: 'Island', destination: 'Island' }]);
  expect(await command()).toBe("modetrail export flows --zones 'my zones.geojson' --out flows.csv");

  await choose('legs');
  await page.getByRole('checkbox', { name: /^For sharing/ }).check();
  const [keyFile] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save a new key' }).click(),
  ]);
  const share = sharingOf({ key: await text(await keyFile.createReadStream()) });
  await page
    .getByRole('cell', { name: pseudonymOf(share.key, 'ben'), exact: true })
    .first()
    .waitFor();
  await page.getByRole('radio', { name: 'CSV' }).check();
  expect(await downloaded('button')).toEqual({ name: 'shared-legs.csv', content: await study.csv('legs', { share }) });
  expect(await command()).toBe('modetrail export legs --share --key-file share.key --out shared-legs.csv');
  expect(page.url()).not.toContain(share.key);
  await expectAccessible(page);
  await choose('rejects');
  await page.getByText('This table cannot be made safe to share.').waitFor();
  expect(await page.getByRole('button', { name: /^Download/ }).isDisabled()).toBe(true);

  const motion = [HHAR_HEADER, ...hharRows('mo,nexus4,phone_1', 1000, () => 'walk')].join('\n');
  await importMotionFiles(study, [study.write(motion)], 'motion');
  await page.goto(`${study.address}?page=export&dataset=motion`);
  await eventually(command).toContain('export samples');
  await page.locator('datalist option[value="mo"]').waitFor({ state: 'attached' });
  await choose('activities');
  await page.getByRole('button', { name: 'Predict activities' }).click();
  await page.getByRole('columnheader', { name: 'confidence' }).waitFor();
  expect(problems).toEqual([]);
});
