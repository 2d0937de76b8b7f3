import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { fromBufferPromise } from 'yauzl';
import { zipped } from '../../server/formats/output/zip.ts';
import { analyseDiary } from '../../server/jobs/analyse/analyse.ts';
import { EXPORT_FORMATS, exportToPath } from '../../server/jobs/export/export.ts';
import { TABLES } from '../../server/jobs/export/tables.ts';
import { exportTrackintelFolder } from '../../server/jobs/export/trackintel-folder.ts';
import { schoolDay } from '../analysis/diary/journey.ts';
import { serve } from '../support/cli.ts';
import { parseCsv } from '../support/csv.ts';
import { servedStudy } from '../support/server.ts';

const EXPORTS = '/datasets/default/exports';
const ODD_ID = '../a, "b"';
const UPLOAD = { 'content-type': 'application/octet-stream' };
const WORLD = JSON.stringify({
  features: [
    {
      type: 'Feature',
      properties: { name: 'All', code: 'W' },
      geometry: {
        type: 'Polygon',
        coordinates: [
          [
            [100, -5],
            [110, -5],
            [110, 5],
            [100, 5],
          ],
        ],
      },
    },
  ],
});

async function unzipped(bytes: Buffer) {
  const zip = await fromBufferPromise(bytes);
  const files: Record<string, string> = {};
  for await (const entry of zip.eachEntry()) files[entry.fileName] = await text(await zip.openReadStreamPromise(entry));
  return files;
}

test('every table downloads in the formats that it is listed with, and previews as its CSV begins', async () => {
  const study = await servedStudy();
  const rows = [...schoolDay().rows('ben'), ...schoolDay().rows('"../a, ""b"""')];
  await study.import(
    `participant,time,lat,lon,steps,noise\n${rows.map((row, at) => `${row.trim()},${at},60\n`).join('')}`,
    {
      timezone: 'Asia/Singapore',
      keep: ['noise'],
    },
  );
  const get = (path: string) => study.ask(`${EXPORTS}/${path}`);
  // The built command, since a bundle loads the zip library in another way than these tests do.
  const built = await serve(study);
  onTestFinished(built.stop);
  const bytesOf = async (path: string) =>
    Buffer.from(await (await fetch(`${new URL('/api/v1', built.url)}${EXPORTS}/${path}`)).arrayBuffer());
  for (const path of ['legs', 'legs/preview', 'trackintel', 'trackintel/preview', 'activities'])
    expect(await get(path), path).toMatchObject({ status: 409 });
  await study.analyse();
  await analyseDiary(study.context, 'default');

  const { tables } = (await study.ask(EXPORTS)).body;
  expect(tables.map(({ name }) => name)).toEqual([...TABLES, 'trackintel']);
  for (const { name, formats, options } of tables.filter(({ needs }) => needs !== 'activities')) {
    for (const format of EXPORT_FORMATS) {
      const listed = formats.find((one) => one.name === format);
      const { status, headers } = await get(
        `${name}?format=${format}${options.includes('by') ? '&by=participant' : ''}`,
      );
      expect([name, format, status, headers['content-disposition']]).toEqual([
        name,
        format,
        listed ? 200 : 400,
        listed && `attachment; filename="default-${name}.${listed.extension}"`,
      ]);
    }
  }
  for (const table of TABLES.filter((name) => name !== 'activities')) {
    const all = await study.rows(table);
    const preview = (await get(`${table}/preview`)).body;
    const named = preview.rows.map((cells) =>
      Object.fromEntries(preview.columns.map(({ name }, at) => [name, cells[at]])),
    );
    expect([table, named, preview.isComplete]).toEqual([table, all.slice(0, 10), all.length <= 10]);
  }

  expect(String(gunzipSync(await bytesOf('legs?gzip=true')))).toBe(await study.csv('legs'));
  expect((await get('modal-split?by=hour&by=day')).body).toBe(await study.csv('modal-split', { by: ['day', 'hour'] }));
  expect((await get('flows?cellM=50')).body).toBe(await study.csv('flows', { cellM: 50 }));

  const out = (name: string) => join(study.home, name);
  await exportToPath(study.context, { dataset: 'default', table: 'points' }, out('points'), 'spark');
  await exportTrackintelFolder(study.context, { dataset: 'default' }, out('trackintel'));
  for (const [folder, query, count] of [
    ['points', '?format=spark', 3],
    ['trackintel', '', 5],
  ] as const) {
    const files = Object.entries(await unzipped(await bytesOf(folder + query)));
    expect(files).toHaveLength(count);
    for (const [path, content] of files) expect(content).toBe(readFileSync(join(out(folder), path), 'utf8'));
  }

  const flows = await study.ask(
    `${EXPORTS}/flows?zoneName=code&participant=${encodeURIComponent(ODD_ID)}`,
    UPLOAD,
    WORLD,
  );
  expect(parseCsv(flows.body)).toMatchObject([{ origin: 'W', destination: 'W', participants: '1' }]);
  expect((await study.ask(`${EXPORTS}/flows/preview`, UPLOAD, WORLD)).body.rows[0][0]).toBe('All');
  for (const [zones, message] of [
    ['', /not JSON/],
    [Buffer.alloc(20_000_001), /over 20 MB/],
  ] as const)
    expect((await study.ask(`${EXPORTS}/flows`, UPLOAD, zones)).body.error.message).toMatch(message);

  for (const [table, query, status, message] of [
    ['trackintel', 'participant=nobody', 404, /no participant/],
    ['trackintel', 'from=soon', 400, /is not a day/],
    ['points', 'format=spark&participant=nobody', 404, /no participant/],
    ['modal-split', 'format=spark', 400, /no participant to split/],
    ['points', 'format=parquet&gzip=true', 400, /compressed already/],
    ['legs', 'by=day', 400, /belongs to/],
    ['flows', 'cellM=1', 400, /cellM/],
    ['rejects', 'from=2016-07-11', 400, /cannot be filtered/],
  ] as const) {
    for (const path of [`${table}?${query}`, `${table}/preview?${query}`])
      expect(await get(path), path).toMatchObject({
        status,
        body: { error: { message: expect.stringMatching(message) } },
      });
  }
  expect((await study.ask('/datasets/nothing/exports')).status).toBe(404);
});

test('a preview that leaves most of a table unread holds no connection', async () => {
  const study = await servedStudy();
  const rows = Array.from(
    { length: 400_000 },
    (_, row) => `p${row % 40},${1.5e9 + row},${Math.sin(row)},${Math.cos(row)}\n`,
  );
  await study.import(`participant,time,lat,lon\n${rows.join('')}`);
  const { body } = await study.ask(`${EXPORTS}/points/preview`);
  expect([body.rows.length, body.isComplete]).toEqual([10, false]);
  const busy = `select from pg_stat_activity
    where datname = current_database() and pid <> pg_backend_pid() and state <> 'idle' and backend_type = 'client backend'`;
  await expect.poll(() => study.sql(busy), { timeout: 30_000 }).toEqual([]);
});

test('a zip fails with its source, and stops its source when it is left', async () => {
  let isClosed = false;
  async function* files(failsAt: number) {
    async function* pieces() {
      for (let piece = 0; piece < failsAt; piece++) yield Buffer.from(`${piece}`.repeat(1000));
      throw new Error('broken');
    }
    try {
      yield { path: 'a.csv', pieces: pieces() };
    } finally {
      isClosed = true;
    }
  }
  await expect(text(zipped(files(3)))).rejects.toThrow('broken');
  isClosed = false;
  for await (const _ of zipped(files(Number.POSITIVE_INFINITY))) break;
  expect(isClosed).toBe(true);
});
