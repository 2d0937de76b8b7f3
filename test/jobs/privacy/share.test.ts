import { buffer } from 'node:stream/consumers';
import { parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import type { Position } from '../../../server/analysis/diary/diary.ts';
import { metresBetween } from '../../../server/analysis/distance.ts';
import { sparkFiles } from '../../../server/formats/output/spark-layout.ts';
import { analyseDiary } from '../../../server/jobs/analyse/analyse.ts';
import { correctLeg } from '../../../server/jobs/diary/correct.ts';
import { DOWNLOADS } from '../../../server/jobs/export/downloads.ts';
import {
  type ExportFormat,
  type ExportRequest,
  exportRows,
  exportToStream,
  shareableFormatsOf,
} from '../../../server/jobs/export/export.ts';
import { TABLES } from '../../../server/jobs/export/tables.ts';
import { pseudonymOf, sharingOf } from '../../../server/jobs/privacy/sharing.ts';
import { Journey, MONDAY_MS, schoolDay } from '../../analysis/diary/journey.ts';
import { modetrail } from '../../support/cli.ts';
import { parseCsv } from '../../support/csv.ts';
import { servedStudy } from '../../support/server.ts';

type Study = Awaited<ReturnType<typeof servedStudy>>;

const KEY = 'a key that is only for these tests';
const share = sharingOf({ key: KEY, minPeople: 2 });
const HEADER = 'participant,time,lat,lon,label,note\n';
const secrets = () => ',secret-label,secret-note';
const HOME = { lat: 1.3, lon: 103.8 };

/** Three who live at one spot, of whom one also walks through it and sleeps elsewhere; and one who is seen by day only. */
async function sharedStudy() {
  const study = await servedStudy();
  const roamer = new Journey(MONDAY_MS, 103.8, 30, 4).stay(450).move(20, 1.4).stay(30).move(40, -1.4).stay(1200);
  const tracks = {
    'secret-ann': schoolDay(),
    'secret-ben': schoolDay(),
    'secret-cat': roamer,
    'secret-dan': new Journey().stay(30).move(20, 10).stay(30),
  };
  const rows = Object.entries(tracks).flatMap(([id, journey]) => journey.rows(id, secrets));
  await study.import(HEADER + rows.join(''), { keep: ['note'] });
  await study.analyse();
  await analyseDiary(study.context, 'default');
  return { study, secondHome: roamer.points.at(-1) as Position };
}

/** All that the file says, as text, and its records where it has any. */
async function read({ context }: Study, request: ExportRequest, format: ExportFormat) {
  let bytes = Buffer.alloc(0);
  if (format === 'spark') {
    const files: [path: string, csv: string][] = [];
    await exportRows(context, request, format, async (columns, batches) => {
      for await (const { path, pieces } of sparkFiles(columns, batches)) {
        let csv = '';
        for await (const piece of pieces) csv += Buffer.from(piece);
        files.push([path, csv]);
      }
    });
    return { text: files.join(), records: files.flatMap(([, csv]) => (csv ? parseCsv(csv) : [])) };
  }
  await exportToStream(context, request, format, async (written) => {
    bytes = await buffer(written);
  });
  const text = bytes.toString();
  if (format === 'csv') return { text, records: parseCsv(text) };
  if (format === 'parquet') {
    const records = await parquetReadObjects({ file: new Uint8Array(bytes).buffer });
    return { text: text + records.flatMap(Object.values).join(), records };
  }
  const pairs = format === 'gpx' ? /lat="(?<lat>.+?)" lon="(?<lon>.+?)"/g : /\[(?<lon>[\d.]+),(?<lat>[\d.]+)\]/g;
  const properties =
    format === 'gpx' ? [] : JSON.parse(text).features.map((one: { properties: object }) => one.properties);
  return { text, records: [...Array.from(text.matchAll(pairs), ({ groups }) => ({ ...groups })), ...properties] };
}

function positionsIn(records: Record<string, unknown>[]) {
  return records.flatMap((record) =>
    Object.keys(record)
      .filter((name) => name.endsWith('lat'))
      .map((name) => ({ lat: Number(record[name]), lon: Number(record[name.replace(/lat$/, 'lon')]) })),
  );
}

const isNear = (homes: Position[]) => (at: Position) =>
  homes.some((home) => metresBetween(at.lat, at.lon, home.lat, home.lon) < share.homeRadiusM);

test('no shareable table in any format has an id, a kept column or a position near a home', async () => {
  const { study, secondHome } = await sharedStudy();
  await correctLeg(study.context, 'default', 'secret-ann-L2', 'air');
  // A night at a new place, which no diary has seen.
  const later = new Journey(MONDAY_MS + 3 * 86_400_000, 104.2, 60).stay(400);
  await study.import(HEADER + later.rows('secret-ann', secrets).join(''), { keep: ['note'] });
  const homes = [HOME, later.points[0]];

  for (const table of TABLES) {
    for (const format of shareableFormatsOf(table)) {
      const by = table === 'modal-split' ? (['participant'] as const) : undefined;
      const request = { dataset: 'default', table, by, cellM: table === 'flows' ? 50 : undefined };
      const { text, records } = await read(study, { ...request, share }, format);
      expect(records.length, `${table} as ${format}`).toBeGreaterThan(0);
      expect(text, `${table} as ${format}`).not.toContain('secret');
      expect(positionsIn(records).filter(isNear([...homes, secondHome])), `${table} as ${format}`).toEqual([]);
      if (positionsIn(records).length === 0) continue;
      // The same check does find the homes in the ordinary table.
      expect(positionsIn((await read(study, request, format)).records).some(isNear(homes))).toBe(true);
    }
  }

  const points = await study.rows('points', { share });
  const pseudonyms = ['secret-ann', 'secret-ben', 'secret-cat'].map((id) => pseudonymOf(KEY, id));
  expect([...new Set(points.map(({ participant }) => participant))]).toEqual(pseudonyms.toSorted());
  const legs = await study.rows('legs', { share });
  expect(legs.map(({ mode }) => mode)).toContain('air');
  for (const { leg_id, trip_id, mode, points: count } of legs) {
    const own = points.filter((point) => point.leg_id === leg_id && point.trip_id === trip_id && point.mode === mode);
    expect(own).toHaveLength(Number(count));
  }
  // The walk past home is two trips.
  expect(await study.rows('trips', { share, participants: ['secret-cat'] })).toHaveLength(3);
  const [first, , third] = await study.rows('classified', { share, participants: ['secret-ann'] });
  expect([first.time_step, first.speed_distance, third.time_step]).toEqual(['', '', '30']);
  // Two people make each of these flows; one person's trips, however many, make none.
  expect((await study.rows('flows', { share })).map(({ participants }) => participants)).toEqual(['2', '2']);
  const pooled = await study.rows('flows', { share, cellM: 1e6 });
  expect(pooled).toMatchObject([{ trips: '7', participants: '3' }]);
  expect(await study.rows('flows', { share: { ...share, minPeople: 4 }, cellM: 1e6 })).toEqual([]);
});

test('the command line and the API give the same, and refuse what cannot be made safe', async () => {
  const { study } = await sharedStudy();
  const keyed = { 'modetrail-share-key': KEY };
  const get = (path: string, headers: object = keyed) => study.ask(`/datasets/default/exports/${path}`, headers);
  const stays = await get('stays?share=true&participant=secret-ann');
  expect(stays.headers['content-disposition']).toBe('attachment; filename="shared-stays.csv"');
  expect(parseCsv(stays.body)).toMatchObject([{ stay_id: 'p2f8a455c54524802-S1', purpose: 'work' }]);
  const args = ['export', 'stays', '--share', '--participant', 'secret-ann', '--participant', 'secret-dan'];
  expect(await modetrail([...args, '--key-file', study.write(`${KEY}\n`)], study)).toMatchObject({
    stdout: stays.body,
    stderr: expect.stringContaining('Left out 1 participant with no detected home'),
  });
  const otherKey = await modetrail(args, { ...study, env: { MODETRAIL_SHARE_KEY: `${KEY}!` } });
  expect(parseCsv(otherKey.stdout)[0].participant).toBe(pseudonymOf(`${KEY}!`, 'secret-ann'));
  expect(await modetrail(['export', 'stays', '--home-radius', '300'], study)).toMatchObject({ status: 2, stdout: '' });

  const unsafe = DOWNLOADS.filter((table) => table === 'trackintel' || shareableFormatsOf(table).length === 0);
  expect(unsafe).toEqual(expect.arrayContaining(['rejects', 'corrections', 'samples', 'sensor-means']));
  for (const path of unsafe.flatMap((table) => [`${table}?`, `${table}/preview?`]).concat('legs?format=trackintel&')) {
    expect((await get(`${path}share=true`)).body.error.message).toMatch(/cannot be made safe to share/);
  }
  const halves = [get('stays'), get('stays?share=true', {}), get('stays?minPeople=3', {})];
  for (const { status } of await Promise.all(halves)) expect(status).toBe(400);
  expect((await get('stays?share=true', { 'modetrail-share-key': 'short' })).body.error.message).toMatch(/32/);
});
