import { readdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { ZipFile } from 'yazl';
import { createUpload, withUploadedFiles } from '../../server/jobs/import/staging.ts';
import { commuteCsv } from '../support/csv.ts';
import { holdUp } from '../support/database.ts';
import { servedStudy } from '../support/server.ts';
import { newStudy } from '../support/study.ts';

const BYTES = { 'content-type': 'application/octet-stream' };
const ODD = 'wer;wann;hoch;quer\nA;03/04/2024 08:00;1,3;103,8\nA;03/04/2024 08:01;1,31;103,81\n';
const ODD_COLUMNS = { participant: 'wer', time: 'wann', lat: 'hoch', lon: 'quer' };

async function uploadingStudy() {
  const study = await servedStudy();
  const stage = async (files: Record<string, string | Uint8Array>) => {
    const { upload } = (await study.send('POST', '/uploads')).body;
    for (const [name, content] of Object.entries(files)) {
      const added = await study.ask(`/uploads/${upload}/files?filename=${encodeURIComponent(name)}`, BYTES, content);
      expect(added.body).toEqual({ bytes: Buffer.byteLength(content) });
    }
    return {
      upload,
      preview: (options = {}) => study.send('POST', `/uploads/${upload}/preview`, options),
      import: (options = {}, headers = {}) =>
        study.send('POST', '/datasets/default/imports/points', { upload, ...options }, headers),
    };
  };
  return { ...study, stage };
}

test('each layout is previewed and corrected by itself, and all files go in together', async () => {
  const study = await uploadingStudy();
  const zip = new ZipFile();
  zip.addBuffer(Buffer.from(commuteCsv(['c'])), 'c.csv');
  zip.addBuffer(Buffer.from('About the study\n'), 'readme.txt');
  zip.end();
  const staged = await study.stage({
    '../../a.csv': commuteCsv(['a']),
    'logs/.DS_Store': 'x',
    'more.zip': await buffer(zip.outputStream),
    'odd.csv': ODD,
  });
  expect(readdirSync(study.home)).toEqual([]);

  const { status, body } = await staged.preview();
  expect(status).toBe(200);
  expect(body).toMatchObject({
    layouts: [
      { files: 2, firstFile: 'a.csv', positionZone: 'Asia/Singapore' },
      { files: 1, points: [], problem: { outcome: 'fails', message: expect.stringMatching(/no coordinates/) } },
    ],
    problems: [{ file: 'more.zip/readme.txt', outcome: 'passed-over' }],
    isComplete: true,
  });
  expect(body.layouts[1].rawRows[0]).toEqual(['A', '03/04/2024 08:00', '1,3', '103,8']);
  expect((await staged.import()).status).toBe(422);
  expect(await study.count('datasets')).toBe(0);

  const layoutColumns = { [body.layouts[1].id]: ODD_COLUMNS };
  expect((await staged.preview({ layoutColumns })).body.layouts[1].problem.message).toMatch(/day or the month/);
  const options = { layoutColumns, dateOrder: 'dmy', timeZone: 'Asia/Singapore' };
  expect((await staged.preview(options)).body.layouts[1].points[0]).toEqual({
    participant: 'A',
    time: '2024-04-03T00:00:00.000Z',
    lat: 1.3,
    lon: 103.8,
  });
  expect((await staged.preview({ timeZone: 'Mars' })).body.problems).toMatchObject([{ outcome: 'fails' }]);
  expect((await staged.import(options)).body).toMatchObject({ files: 3, pointsAdded: 182, isAnalysed: true });
  expect((await study.ask('/datasets')).body.datasets).toMatchObject([{ hasRules: true, hasDiaries: true }]);
  expect((await staged.preview()).status).toBe(404);
});

test('files and layouts that cannot be read can be left out, and prose is not shown as a table', async () => {
  const study = await uploadingStudy();
  const notes = 'Some notes on the study\nThey run on\nfor a few more lines than one would like\nand end.\n';
  const staged = await study.stage({ 'a.csv': commuteCsv(['a']), 'notes.txt': notes, 'odd.csv': ODD });
  const { layouts, problems } = (await staged.preview()).body;
  expect(problems).toMatchObject([{ file: 'notes.txt', outcome: 'fails' }]);
  const { body } = await staged.import({ leaveOut: ['notes.txt', layouts[1].id] });
  expect([body.files, body.notices[0]]).toEqual([1, 'Left out 2 files: notes.txt, odd.csv.']);
});

test('a preview reads only the start of a file, and says when the rest could settle a doubt', async () => {
  const study = await uploadingStudy();
  const point = '<trkpt lat="1.3" lon="103.8"><time>2024-01-01T00:00:00Z</time></trkpt>';
  const staged = await study.stage({
    'a.gpx': `<gpx><trk><trkseg>${point.repeat(10_000)}</broken>`,
    'b.csv': `when,lat,lon\n${'03/04/2024 08:00,1.3,103.8\n'.repeat(5000)}13/04/2024 08:00,1.3,103.8\n`,
  });
  const [gpx, csv] = (await staged.preview()).body.layouts;
  expect([gpx.problem, gpx.points.length]).toEqual([undefined, 5]);
  expect(csv.problem.outcome).toBe('may-fail');
  expect((await staged.import()).body.error.message).toMatch(/a\.gpx.*malformed/);
});

test("an uploaded GeoLife folder finds its labels, and shows the file's own rows", async () => {
  const study = await uploadingStudy();
  const staged = await study.stage({
    'Data/010/Trajectory/1.plt':
      'Geolife trajectory\nWGS 84\nAltitude is in Feet\nReserved 3\n0,2,255,My Track,0,0,2,8421376\n0\n39.5,116.5,0,10,39744.5,2008-10-23,12:00:00\n',
    'Data/010/labels.txt': 'Start Time\tEnd Time\tTransportation Mode\n2008/10/23 11:00:00\t2008/10/23 13:00:00\tbus\n',
  });
  const { layouts, problems } = (await staged.preview()).body;
  expect(problems).toEqual([]);
  expect(layouts).toMatchObject([{ points: [{ participant: '010', label: 'bus' }] }]);
  expect(layouts[0].rawRows[0][0]).toBe('39.5');
});

test.each([
  ['chunks', { status: 'cancelled' }, 0],
  ['runs', { status: 'done', result: { isAnalysed: false, pointsAdded: 90 } }, 1],
] as const)(
  'a cancel while %s are written tells what it left, and removes the upload',
  async (table, ending, datasets) => {
    const study = await uploadingStudy();
    const staged = await study.stage({ 'a.csv': commuteCsv(['a']) });
    const hold = await holdUp(study.url, table);
    const { id } = (await staged.import({}, { prefer: 'respond-async' })).body;
    await hold.reached();
    const cancelling = study.send('DELETE', `/datasets/default/operations/${id}`);
    await study.ask(`/datasets/default/operations/${id}?waitMs=100`);
    await hold.release();
    expect((await cancelling).body).toMatchObject(ending);
    expect(await study.count('datasets')).toBe(datasets);
    expect((await staged.preview()).status).toBe(404);
  },
);

test('one request takes the reading options, and its rejects are counted and paged', async () => {
  const study = await uploadingStudy();
  const columns = Object.entries(ODD_COLUMNS).map(([role, header]) => `column=${role}=${header}`);
  const path = `/datasets/default/imports?dateOrder=mdy&${columns.join('&')}`;
  const file = `${ODD}A;03/04/2024 08:02;1;103\nA;03/04/2024 08:03;1;103\nA;soon;1;103\nA;la"ter;1;103\nA;03/04/2024 08:05;95,5;103\n`;
  expect((await study.ask(`${path}&strict=true`, BYTES, file)).status).toBe(422);
  expect((await study.ask(`${path}&column=speed=x`, BYTES, file)).status).toBe(400);
  expect((await study.ask(path, BYTES, file)).body).toMatchObject({ pointsAdded: 4, rejects: 3 });
  expect((await study.ask('/datasets/default/rejects/summary')).body).toEqual({
    total: 3,
    reasons: [
      { reason: '… is not a time', rejects: 2 },
      { reason: 'the latitude … is not between -90 and 90 degrees', rejects: 1 },
    ],
  });
  expect((await study.ask('/datasets/default/rejects?offset=1&limit=1')).body.rejects).toMatchObject([
    { file: 'upload.csv', line: 7, text: 'A;la"ter;1;103' },
  ]);
  expect((await study.send('POST', '/datasets/default/imports/demo')).status).toBe(409);
  expect((await study.send('POST', '/uploads', { bytes: 2 ** 52 })).body.error.message).toMatch(/too full/);
});

test('a file that cannot be written gets an answer with the cause, not a broken connection', async () => {
  const study = await uploadingStudy();
  const { upload } = await study.stage({});
  rmdirSync(study.home);
  writeFileSync(study.home, '');
  const sending = { method: 'POST', headers: BYTES, body: Buffer.alloc(8 << 20) };
  const answer = await fetch(`${study.api}/uploads/${upload}/files?filename=a.csv`, sending);
  expect(await answer.text()).toMatch(/Cannot write temporary files/);
});

test('a neglected upload is removed', async () => {
  const { context } = await newStudy();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    const upload = await createUpload(context);
    vi.advanceTimersByTime(3_600_000);
    await expect(withUploadedFiles(upload, async () => {})).rejects.toThrow(/no such upload/);
  } finally {
    vi.useRealTimers();
  }
});
