import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../server/core/paths.ts';
import { modetrail, outputOf, start } from '../support/cli.ts';
import { commuteCsv, parseCsv } from '../support/csv.ts';
import { newStudy } from '../support/study.ts';

const RULES_DATA = packagePath('..', 'shared', 'data', 'rules');

test('run and export give the expected tables, byte for byte', async ({ skip }) => {
  skip(!existsSync(RULES_DATA), '../shared/data/rules is absent');
  const study = await newStudy();
  const out = join(study.home, 'x.csv');
  const { status, stdout, stderr } = await modetrail(['run', join(RULES_DATA, 'input.csv'), '--out', out], study);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(stderr).toMatch(/points in\n[\s\S]*7,407 .*classified[\s\S]*3,027 .*cleaned/);
  expect(stderr).not.toContain('\r');
  const expected = (table: string) => readFileSync(join(RULES_DATA, `expected-${table}.csv`), 'utf8');
  expect(readFileSync(out, 'utf8')).toBe(expected('cleaned'));
  expect(await outputOf(['export', 'classified'], study)).toBe(expected('classified'));
});

test("options reach the operations, and the machine's zone plays no part", async () => {
  const study = await newStudy();
  const place = { ...study, env: { TZ: 'America/Los_Angeles' } };
  const json = async (...args: string[]) => JSON.parse(await outputOf([...args, '--json'], place));
  const file = study.write(commuteCsv(['a', 'b']).replace('nid', 'who'));
  const pilot = ['--dataset', 'pilot'];
  expect(await json('import', file, '--column', 'participant=who', ...pilot)).toMatchObject({ participants: 2 });
  expect((await json('analyze', '--resample', '60', '--keep-last-activity', ...pilot)).rules).toMatchObject({
    parameters: { resample: 60, keepLastActivity: true, maxSpeed: 55 },
    funnel: { points: 180, thinned: 90 },
  });
  const filter = ['--participant', 'b', '--from', '2016-07-11T08:30', '--to', '2016-07-11'];
  const rows = parseCsv(await outputOf(['export', 'points', ...filter, ...pilot], place));
  expect([rows.length, rows[0].participant, rows[0].time]).toEqual([30, 'b', '2016-07-11T00:30:00.000Z']);
  await outputOf(['datasets', 'set', 'pilot', '--timezone', 'Asia/Tokyo'], place);
  expect(await outputOf(['datasets'], place)).toMatch(/^pilot +2 +180 +Asia\/Tokyo +yes$/m);
  await outputOf(['datasets', 'delete', 'pilot'], place);
  expect(await study.count('datasets')).toBe(0);
});

test('a dataset with only motion says why its diaries and tables are empty', async () => {
  const study = await newStudy();
  const samples = Array.from({ length: 50 }, (_, index) => `${1468195200000 + 20 * index},0,0,9.8`);
  await outputOf(['motion', 'import', study.write(['timestamp,x,y,z', ...samples].join('\n'))], study);
  for (const args of [['analyse'], ['export', 'legs']]) {
    const { status, stderr } = await modetrail(args, study);
    const messages = stderr.split('\n').filter((line) => line !== '' && !line.endsWith('...'));
    expect({ status, messages }).toEqual({
      status: 0,
      messages: [expect.stringMatching(/no points.*modetrail motion/)],
    });
  }
});

test('a mistyped command is named, also where the default is to list', async () => {
  expect(await modetrail(['datasets', 'delte', 'pilot'], await newStudy())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("unknown command 'delte'. The commands are list, set, delete."),
  });
});

test('an export ends quietly when its reader has seen enough', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a'], 40_000));
  const command = start(['export', 'points'], study);
  await command.sees(/^participant,/);
  command.child.stdout.destroy();
  expect(await command.ended).toMatchObject({ status: 0, stderr: '' });
});

test('help ends with 0, and wrong usage with 2 before anything is imported', async () => {
  const study = await newStudy();
  const file = study.write(commuteCsv(['a']));
  expect(await outputOf(['run', '--help'], study)).toMatch(/--max-interval <seconds>/);
  const wrong = [
    ['fly'],
    ['run', file],
    ['run', file, '--out', file],
    ['run', file, '--out', '-', '--resample', '90'],
    ['import', file, '--timezone', 'Mars/Olympus'],
    ['export', 'everything'],
  ];
  for (const args of wrong) {
    expect(await modetrail(args, study), args.join(' ')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/\w/),
    });
  }
  expect(await study.count('datasets')).toBe(0);
});

describe('one clear message, and status 1', () => {
  function messageOf({ status, stdout, stderr }: Awaited<ReturnType<typeof modetrail>>) {
    const messages = stderr.split('\n').filter((line) => line !== '' && !line.endsWith('...'));
    expect({ status, stdout, messages }).toEqual({ status: 1, stdout: '', messages: [expect.any(String)] });
    return messages[0];
  }

  test.each([
    ['a missing file', undefined, /no such file/],
    ['an empty file', '', /empty/],
    ['a file with no coordinate columns', 'nid,timestamp,steps\n1,1468195200,5\n', /latitude|coordinates/],
    ['a file with empty coordinates', 'nid,timestamp,lat,lon\n1,1468195200,,\n', /no coordinates/],
  ])('for %s', async (_, content, cause) => {
    const study = await newStudy();
    const file = content === undefined ? join(study.home, 'missing.csv') : study.write(content);
    const out = join(study.home, 'x.csv');
    const message = messageOf(await modetrail(['run', file, '--out', out], study));
    expect(message).toContain(file);
    expect(message).toMatch(cause);
    expect(existsSync(out)).toBe(false);
  });

  test('for an unreachable database, without its password', async () => {
    const study = await newStudy();
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    await once(server.close(), 'close');
    const place = { home: study.home, url: `postgres://me:secret@127.0.0.1:${port}/study` };
    expect(messageOf(await modetrail(['import', study.write(commuteCsv(['a']))], place))).toBe(
      `Cannot use the database of DATABASE_URL at 127.0.0.1:${port}: the connection was refused.`,
    );
  });
});
