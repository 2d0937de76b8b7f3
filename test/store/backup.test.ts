import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { type Manifest, readManifest } from '../../server/formats/backup/manifest.ts';
import { SectionReader, writeSections } from '../../server/formats/backup/sections.ts';
import { streamReader } from '../../server/formats/byte-reader.ts';
import { encodeTable } from '../../server/formats/chunk/table-codec.ts';
import { Keyring } from '../../server/http/access/keyring.ts';
import { analyseDiary } from '../../server/jobs/analyse/analyse.ts';
import { analyseActivities } from '../../server/jobs/analyse/analyse-activities.ts';
import { backUpToStream } from '../../server/jobs/backup/backup.ts';
import { restoreFromStream } from '../../server/jobs/backup/restore.ts';
import { Services } from '../../server/jobs/context.ts';
import { correctLeg } from '../../server/jobs/diary/correct.ts';
import { TABLES } from '../../server/jobs/export/tables.ts';
import { createTokens } from '../../server/jobs/tokens.ts';
import { simulateSensorCsv } from '../../server/simulation/sensor-csv.ts';
import { Database } from '../../server/store/database.ts';
import { listAppliedMigrations, MIGRATION_NAMES, migrateWithin } from '../../server/store/migrate.ts';
import { backUp, contentsOf, restore, trackCsv } from '../support/backup.ts';
import { eventually, holdUp, temporaryDatabase } from '../support/database.ts';
import { importMotionFiles, writeMixedFiles } from '../support/motion-tables.ts';
import { connect, query, uniqueName } from '../support/postgres.ts';
import { newStudy } from '../support/study.ts';

const REPLACE = { replace: true };

async function studyOf(participant: string) {
  const study = await newStudy();
  await study.import(trackCsv(participant));
  return study;
}

/** A backup whose checksums are right, and whose contents are not. */
async function altered(file: Buffer, alter: (manifest: Manifest, sections: Buffer[]) => unknown) {
  const reader = await SectionReader.open(streamReader(Readable.from([file]), 0));
  const manifest = await readManifest(reader);
  const sections: Buffer[] = [];
  while (sections.length < manifest.tables.length) sections.push(await buffer(reader.section()));
  alter(manifest, sections);
  return buffer(writeSections([Buffer.from(JSON.stringify(manifest)), ...sections].map((bytes) => [bytes])));
}

test('a restore gives byte-equal exports of every table, and a store that works', async () => {
  const [source, target] = [await newStudy(), await newStudy()];
  const cohort = simulateSensorCsv({ seed: 1, participants: 2, days: 1, withLabel: true });
  await source.import(Buffer.concat([...cohort]), { keep: ['noise'] });
  await source.import(`${trackCsv('a')}a,never,1,1,1\n`);
  await importMotionFiles(source, writeMixedFiles(source));
  await source.analyse();
  await analyseDiary(source.context, 'default');
  await analyseActivities(source.context, 'default');
  await correctLeg(source.context, 'default', '500001-L1', 'rail');
  const [{ token }] = await createTokens(source.context, [{ role: 'read', dataset: 'default' }]);
  await source.sql(`set search_path = modetrail_store;
    insert into models (name, digest, model) values ('own', 'd', '{"ü": 1}');
    insert into live_inbox (dataset, participant, data) values ('phones', 'p', '{}')`);

  expect(await restore(target, await backUp(source))).toMatchObject({ datasets: ['default'] });
  expect(await contentsOf(target)).toEqual(await contentsOf(source));
  for (const table of TABLES) expect(await target.csv(table), table).toBe(await source.csv(table));
  const holder = await new Keyring(target.context.services).find(token, () => true);
  expect(holder?.caller).toEqual({ role: 'read', dataset: 'default' });

  for (const study of [source, target]) {
    await study.import(trackCsv('later'));
    await study.analyse();
  }
  expect(await target.csv('classified')).toBe(await source.csv('classified'));
  expect(await target.sql('table modetrail.legs order by leg_id')).toEqual(
    await source.sql('table modetrail.legs order by leg_id'),
  );
  expect(await target.sql(`select from modetrail.points where participant = 'later'`)).toHaveLength(130);
});

test.each([MIGRATION_NAMES[0], MIGRATION_NAMES[4]])('a backup made at %s is migrated on', async (level) => {
  const [source, target] = [await newStudy(), await newStudy()];
  const columns = Object.entries({ time: 1000, lat: 1.25, lon: 103.5 }).map(
    ([name, value]) => [name, { values: Float64Array.of(value) }] as const,
  );
  await (await source.context.services.database()).transaction(async ({ db, client }) => {
    await client.query('drop schema modetrail, modetrail_store cascade');
    await migrateWithin(db, level);
    await client.query(`
      insert into datasets (name, revision) values ('default', 1);
      insert into participants values (default, 1, 'old', 1, false, 1, 1000, 1000)`);
    await client.query('insert into chunks values (default, 1000, 1000, 1, 1, 1, null, $1)', [
      Buffer.from(encodeTable({ rows: 1, columns: new Map(columns) })),
    ]);
  });
  await restore(target, await backUp(source));
  expect(await listAppliedMigrations((await target.context.services.database()).db)).toEqual(MIGRATION_NAMES);
  await target.import(trackCsv('new'));
  expect(await target.sql(`select lat, lon, leg_id from modetrail.points where participant = 'old'`)).toEqual([
    { lat: 1.25, lon: 103.5, leg_id: null },
  ]);
});

test('a backup shows one moment, and a run that was under way comes back as interrupted', async () => {
  const [source, target] = [await studyOf('a'), await newStudy()];
  await source.analyse();
  const before = await source.csv('classified');
  const hold = await holdUp(source.url, 'results');
  const running = source.analyse({ maxSpeed: 5 });
  await hold.reached();
  await backUpToStream(source.context, async (bytes) => {
    await hold.release();
    await running;
    await source.import(trackCsv('b'));
    await restoreFromStream(target.context, bytes);
  });
  expect(await target.sql('select status from modetrail_store.runs order by id')).toEqual([
    { status: 'done' },
    { status: 'interrupted' },
  ]);
  expect([await target.count('participants'), await target.count('partitions')]).toEqual([1, 0]);
  expect(await target.csv('classified')).toBe(before);
  await target.analyse({ maxSpeed: 5 });
  expect(await target.csv('classified')).toBe(await source.csv('classified', { participants: ['a'] }));
});

test('a file that cannot be used, or a store with data, is refused and nothing changes', async () => {
  const study = await studyOf('a');
  const file = await backUp(study);
  await study.import(trackCsv('b'));
  const before = await contentsOf(study);
  const indexOf = ({ tables }: Manifest, name: string) => tables.findIndex((table) => table.name === name);
  const cases: [Uint8Array, string][] = [
    [Buffer.alloc(0), 'is empty'],
    [Buffer.from(trackCsv('a')), 'not a modetrail backup'],
    [file.subarray(0, -1), 'incomplete'],
    [Buffer.from(file).fill(7, file.length - 20, file.length - 19), 'damaged'],
    [await altered(file, ({ migrations }) => migrations.push('9999-later')), 'newer modetrail'],
    [await altered(file, ({ migrations }) => migrations.reverse()), 'out of order'],
    [await altered(file, ({ tables }) => Object.assign(tables[0], { name: 'a"; select 1; --' })), 'not valid'],
    [await altered(file, ({ tables }) => Object.assign(tables[0], { name: 'pg_authid' })), 'extra table, pg_authid'],
    [await altered(file, ({ tables }) => tables.shift()), 'lacks the table chunks'],
    [await altered(file, ({ tables }) => tables[0].columns.reverse()), 'chunks has other columns'],
    [await altered(file, ({ sequences }) => sequences.pop()), 'lacks the sequence'],
    [await altered(file, (_, sections) => sections.fill(Buffer.from('rubbish'), 0, 1)), 'COPY file signature'],
    [
      await altered(file, (manifest, sections) => {
        sections[indexOf(manifest, 'datasets')] = sections[indexOf(manifest, 'models')];
      }),
      'foreign key',
    ],
  ];
  for (const [bytes, reason] of cases) {
    await expect(restore(study, bytes, REPLACE)).rejects.toMatchObject({
      kind: 'bad-input',
      message: expect.stringContaining(reason),
    });
  }
  await expect(restore(study, file)).rejects.toThrow(/has data.*--replace/);
  expect(await contentsOf(study)).toEqual(before);
});

test('a restore refuses beside another process, and loses nothing that came in meanwhile', async () => {
  const study = await newStudy();
  const file = await backUp(study);
  const other = await Database.open({ home: study.home, url: study.url });
  await expect(restore(study, file, REPLACE)).rejects.toThrow('in use');
  await other.close();
  await eventually(async () =>
    expect(
      await study.sql('select from pg_stat_activity where application_name = $1', [other.applicationName]),
    ).toEqual([]),
  );

  async function* slowly() {
    yield file.subarray(0, -1);
    await study.import(trackCsv('meanwhile'));
    yield file.subarray(-1);
  }
  await expect(restoreFromStream(study.context, slowly())).rejects.toThrow('has data');
  expect(await study.count('participants')).toBe(1);
});

test("users' own views and tables outlast a restore, which waits for their queries", async () => {
  const study = await studyOf('a');
  const file = await backUp(study);
  await study.import(trackCsv('b'));
  await study.sql(`
    create view public.people as select distinct participant from modetrail.points;
    create table modetrail.notes as select 'mine' as note;
    create view public.internals as select * from modetrail_store.chunks;
    grant usage on schema modetrail_store to public`);
  await expect(restore(study, file, REPLACE)).rejects.toThrow('First drop what depends on it: public.internals.');
  await study.sql('drop view public.internals; create view modetrail.inner_view as table modetrail_store.runs');
  await expect(restore(study, file, REPLACE)).rejects.toThrow('depends on it: modetrail.inner_view.');
  await study.sql('drop view modetrail.inner_view');

  const reader = await connect(study.url);
  expect((await reader.query('begin; table public.people')) as unknown).toMatchObject([{}, { rowCount: 2 }]);
  let hasWaited = false;
  const waiting = () => {
    hasWaited = true;
    void reader.end();
  };
  await restore({ context: { ...study.context, progress: { update() {}, waiting } } }, file, REPLACE);
  expect(hasWaited).toBe(true);
  expect(
    await study.sql(
      `select *, has_schema_privilege('public', 'modetrail_store', 'usage') as may_use from public.people, modetrail.notes`,
    ),
  ).toEqual([{ participant: 'a', note: 'mine', may_use: true }]);
});

test('neither a backup nor a restore needs a superuser', async () => {
  const [server, role] = [process.env.MODETRAIL_TEST_SERVER as string, uniqueName()];
  await query(server, `create role ${role} login password '${role}'`);
  onTestFinished(async () => void (await query(server, `drop role ${role}`)));
  const url = Object.assign(new URL(await temporaryDatabase(`owner ${role}`)), { username: role, password: role }).href;
  const source = await studyOf('a');
  await source.analyse();
  const services = new Services({ home: source.home, url });
  onTestFinished(() => services.close());
  const plain = { context: { ...source.context, services } };
  await restore(plain, await backUp(source));
  await restore(plain, await backUp(plain), REPLACE);
  expect(await contentsOf({ url })).toEqual(await contentsOf(source));
});
