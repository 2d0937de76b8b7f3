import { expect, test } from 'vitest';
import { analyseDiary } from '../../../server/jobs/analyse/analyse.ts';
import { analyseActivities } from '../../../server/jobs/analyse/analyse-activities.ts';
import { buildCohort } from '../../../server/jobs/cohort/build-cohort.ts';
import { correctLeg } from '../../../server/jobs/diary/correct.ts';
import { TABLES } from '../../../server/jobs/export/tables.ts';
import { eraseParticipants } from '../../../server/jobs/privacy/erase.ts';
import { schoolDay } from '../../analysis/diary/journey.ts';
import { modetrail } from '../../support/cli.ts';
import { holdUp } from '../../support/database.ts';
import { HHAR_HEADER, hharRows, importMotionFiles } from '../../support/motion-tables.ts';
import { servedStudy } from '../../support/server.ts';
import { newStudy } from '../../support/study.ts';

type Study = Awaited<ReturnType<typeof newStudy>>;

const HEADER = 'participant,time,lat,lon\n';
const GONE = 'zoë "z"/1';
const cell = (id: string) => `"${id.replaceAll('"', '""')}"`;
const LONGITUDES: Record<string, number> = { ann: 103.8, [GONE]: 103.9 };

/** Tables that hold nothing of a participant. Every other one must hold something of the participant to be erased. */
const IMPERSONAL = [
  ...['datasets', 'dataset_columns', 'workers', 'logins', 'models', 'motion_models'],
  ...['kysely_migration', 'kysely_migration_lock'],
];
/** What differs between two databases that were filled alike. */
const INCIDENTAL = /(^|_)id$|_at$|^contact_ms$|^build_ms$/;

/** Puts something of each participant into every table. Their later points retire a chunk that results still need. */
async function fill(study: Study, ids: string[]) {
  const { context } = study;
  const rows = (id: string) => schoolDay(LONGITUDES[id]).rows(cell(id));
  await study.import(HEADER + ids.flatMap((id) => rows(id).filter((_, row) => row !== 9)).join(''));
  const motion = ids.flatMap((id) => hharRows(`${cell(id)},nexus4,phone_1`, 1000, () => 'walk'));
  await importMotionFiles(study, [study.write([HHAR_HEADER, ...motion].join('\n'))]);
  await study.analyse({ minInterval: 10 });
  await study.analyse();
  await analyseDiary(context, 'default');
  await analyseActivities(context, 'default');
  await study.import(HEADER + ids.map((id) => rows(id)[9]).join(''));
  for (const id of ids) {
    await correctLeg(context, 'default', `${id}-L1`, 'rail');
    await study.sql(
      `with token as (insert into modetrail_store.tokens (hash, role, dataset, participant, name)
          values (sha256(convert_to($1, 'utf8')), 'send', 'default', $1, '')),
        sender as (insert into modetrail_store.live_senders values ('default', $1, 'osmand', 1, 1, 1.3, 103.8)),
        reject as (insert into modetrail_store.rejects (dataset_id, file_fingerprint, file, line, reason, text)
          values (1, 'f', 'all.csv', 2, 'bad time', $2))
      insert into modetrail_store.live_inbox (dataset, participant, data) values ('default', $1, '{}')`,
      [id, `${cell(id)},never,1.3,103.8`],
    );
  }
  await buildCohort(context, 'default');
  // A run that failed, and one whose leader died.
  await study.sql(
    `with failed as (insert into modetrail_store.runs (dataset_id, method, parameters, revision, status, error)
        values (1, 'rules', '{}', 1, 'failed', $1)),
      dead as (insert into modetrail_store.runs (dataset_id, method, parameters, revision) values (1, 'rules', '{}', 1) returning id)
    insert into modetrail_store.partitions select id, 0, array(select id from modetrail_store.participants), 1 from dead`,
    [`participant ${JSON.stringify(GONE)}: out of memory`],
  );
}

/** The rows of every table in the catalog, with those of its child tables. */
async function contents(study: Study) {
  const tables = await study.sql(`
    select relname, array(select attname::text from pg_attribute where attrelid = c.oid and attnum > 0) as columns
    from pg_class c where relnamespace = 'modetrail_store'::regnamespace and relkind = 'r'
      and not exists (select from pg_inherits where inhrelid = c.oid)`);
  const all: Record<string, string[]> = {};
  for (const { relname, columns } of tables.filter(({ relname }) => !IMPERSONAL.includes(relname))) {
    const incidental = columns.filter((name: string) => INCIDENTAL.test(name));
    const rows = await study.sql(`select (to_jsonb(t) - $1::text[])::text as row from modetrail_store.${relname} t`, [
      incidental,
    ]);
    all[relname] = rows.map(({ row }) => row).sort();
  }
  return all;
}

async function exportsOf(study: Study, participants?: string[]) {
  const tables = TABLES.filter((table) => table !== 'rejects' && table !== 'sensor-means');
  return Object.fromEntries(await Promise.all(tables.map(async (t) => [t, await study.csv(t, { participants })])));
}

test('after an erasure every table is as in a database that never had the participant', async () => {
  const [study, never] = [await newStudy(), await newStudy()];
  await fill(study, ['ann', GONE]);
  await fill(never, ['ann']);
  const [before, without] = [await contents(study), await contents(never)];
  // A new table fails here until `fill` covers it, and then below until erasing does.
  expect(Object.keys(before).filter((table) => before[table].join() === without[table].join())).toEqual([]);
  const others = await exportsOf(study, ['ann']);
  await study.sql('analyze');

  const erasure = await eraseParticipants(study.context, { dataset: 'default', participants: [GONE], rewrite: true });
  expect(erasure).toMatchObject({ points: 2800, samples: 1000, rejects: 1, tokens: 1, rejectsLeft: 1 });
  expect(erasure.notices.join()).not.toMatch(/Warning/);

  const { runs, ...after } = await contents(study);
  const dropped = { partitions: [], cohorts: [], cohort_tiles: [], cohort_flows: [], cohort_participants: [] };
  expect(after).toEqual({ ...without, ...dropped, runs: undefined });
  const summaries = (rows: string[]) => rows.flatMap((row) => JSON.parse(row).summary ?? []);
  expect(summaries(runs)).toHaveLength(3);
  expect(summaries(without.runs)).toEqual(expect.arrayContaining(summaries(runs)));
  expect(runs.join()).not.toContain('zoë');
  expect(await study.sql(`select tablename, attname from pg_stats s where s::text like '%zoë%'`)).toEqual([]);
  expect(await exportsOf(study)).toEqual(others);
});

test('rejects go if their text or file has the id as a word, and an unknown id erases nobody', async () => {
  const study = await newStudy();
  const good = schoolDay().rows('1').slice(0, 50);
  const content = `${HEADER}${good.join('')}1,never,1.3,103.8\n12,never,1.35,103.1\n`;
  for (const dataset of ['default', 'other']) await study.import(content, { dataset });
  await study.importPaths([
    study.write(`time,lat,lon\n${good.map((row) => row.slice(2)).join('')}never,2.5,3.5\n`, '1.csv'),
  ]);
  await study.sql(`update modetrail_store.rejects set file = 'all.csv' where file like '%file-%'`);
  await study.sql(`update modetrail_store.rejects set file = '1.csv' where file like '%1.csv'`);

  const mistyped = await modetrail(['erase', '1', 'nobody'], study);
  expect(mistyped).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/nothing of "nobody". Nobody was erased/),
  });
  expect(await study.count('rejects')).toBe(5);

  const { stdout } = await modetrail(['erase', '1', '--json'], study);
  expect(JSON.parse(stdout)).toMatchObject({ points: 50, rejects: 2, rejectsLeft: 1 });
  expect((await study.rows('rejects')).map(({ text }) => text)).toEqual(['12,never,1.35,103.1']);
  const again = await eraseParticipants(study.context, { dataset: 'other', participants: ['1'], allRejects: true });
  expect(again).toMatchObject({ points: 50, rejects: 2, rejectsLeft: 0 });
});

test('an erasure waits for a run under way, and takes its results too', async () => {
  const study = await newStudy();
  await study.import(HEADER + schoolDay().rows('ann').join(''));
  const hold = await holdUp(study.url, 'results');
  const run = study.analyse();
  await hold.reached();
  const progress = { update() {}, waiting: () => void hold.release() };
  await eraseParticipants({ ...study.context, progress }, { dataset: 'default', participants: ['ann'] });
  expect((await run).participantsAnalysed).toBe(1);
  expect(await Promise.all(['results', 'result_chunks', 'chunks'].map(study.count))).toEqual([0, 0, 0]);
});

test('a message that was under way during the erasure is erased too', async () => {
  const study = await servedStudy();
  await study.import(HEADER + schoolDay().rows('a/b').join(''));
  const sent = await study.ask('/datasets/default/live/osmand?id=a%2Fb&lat=1.3&lon=103.8&timestamp=1714550400');
  expect(sent.status).toBe(200);
  // It arrives just after the inbox was emptied.
  await study.sql(`
    create function arrive() returns trigger language plpgsql as $$ begin
      insert into modetrail_store.live_inbox (dataset, participant, data)
      values (old.dataset, old.participant, '{"points": [[1714550500000, 1.3, 103.8, null]]}');
      return null;
    end $$;
    create trigger late after delete on modetrail_store.live_senders for each row execute function arrive()`);
  expect((await study.ask('/datasets/default/participants/a%2Fb', {}, undefined, 'DELETE')).status).toBe(200);
  const tables = ['participants', 'chunks', 'live_inbox', 'live_senders'];
  expect(await Promise.all(tables.map(study.count))).toEqual([0, 0, 0, 0]);
});
