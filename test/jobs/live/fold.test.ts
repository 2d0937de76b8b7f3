import { expect, test } from 'vitest';
import { type Message, phoneStream } from '../../../server/formats/live/message.ts';
import { deleteDataset, listDatasets } from '../../../server/jobs/datasets.ts';
import { withImportLock } from '../../../server/jobs/import/run-import.ts';
import { encodeMessages } from '../../../server/jobs/live/encode-messages.ts';
import { foldInbox } from '../../../server/jobs/live/fold.ts';
import { LiveAnalyses } from '../../../server/jobs/live/keep-analysed.ts';
import { insertArrivals, takeMessages } from '../../../server/store/live-inbox.ts';
import { commute, START_S, toCsv } from '../../support/csv.ts';
import { holdUp } from '../../support/database.ts';
import { newStudy } from '../../support/study.ts';

async function studyWithInbox() {
  const study = await newStudy();
  const database = await study.context.services.database();
  const put = (participant: string, ...messages: Message[]) =>
    database.session((session) =>
      insertArrivals(
        session,
        messages.map((sent) => ({ dataset: 'default', participant, protocol: 'osmand', data: JSON.stringify(sent) })),
        0,
      ),
    );
  return { ...study, database, put, fold: (patienceMs = 0) => foldInbox(study.context, database, patienceMs) };
}

function pointsAt(first: number, count: number): Message {
  return {
    points: Array.from({ length: count }, (_, at) => [1000 * (START_S + first + at), 1 + (first + at) / 1e5, 103.8, 5]),
  };
}

test('many small folds, forwards and backwards in time, leave few chunks and runs', async () => {
  const study = await studyWithInbox();
  const analyses = new LiveAnalyses(study.context.services, (error) => expect.unreachable(String(error)));
  for (let turn = 0; turn < 60; turn++) {
    const samples = phoneStream('gyroscope', '', [[1000 * START_S + turn, 1, 2, 3]]);
    await study.put('forwards', { ...pointsAt(10 * turn, 10), streams: samples });
    await study.put('backwards', pointsAt(-10 * turn, 10));
    await study.fold();
    if (turn % 20 === 19) await analyses.refresh(study.context.signal);
  }
  await analyses.close();
  const tables = ['live_inbox', 'chunks', 'stream_chunks', 'runs', 'results', 'result_chunks'];
  expect(await Promise.all(tables.map(study.count))).toEqual([0, 4, 1, 2, 4, 8]);
  const ids = await study.sql(
    "select last_value::int from pg_sequences where sequencename in ('participants_id_seq', 'streams_id_seq') order by 1",
  );
  expect(ids).toEqual([{ last_value: 1 }, { last_value: 2 }]);
  expect(await listDatasets(study.context)).toMatchObject([{ points: 1200, samples: 60, timeZone: 'Asia/Jakarta' }]);
});

test('folds beside each other and beside an import store each point once', async () => {
  const study = await studyWithInbox();
  await study.put('a', pointsAt(0, 10));
  await withImportLock(study.context, 'default', async () => {
    await study.put('a', pointsAt(5, 10));
    await study.fold();
    expect(await study.count('live_inbox')).toBe(2);
  });
  const file = toCsv('nid,timestamp,lat,lon,steps', commute('a', 30, START_S + 100));
  await Promise.all([study.fold(60_000), study.import(file), study.fold(60_000), study.fold(60_000)]);
  expect([(await study.rows('points')).length, (await listDatasets(study.context))[0].points]).toEqual([45, 45]);
});

test('a fold that is cut off loses nothing, and one after a deletion brings nothing back', async () => {
  const study = await studyWithInbox();
  await study.put('a', pointsAt(0, 10));
  const held = await holdUp(study.url, 'chunks');
  const folding = expect(study.fold()).rejects.toThrow();
  await study.sql('select pg_terminate_backend($1)', [await held.reached()]);
  await Promise.all([folding, held.release()]);
  await study.fold();
  expect(await study.rows('points')).toHaveLength(10);

  await study.put('a', pointsAt(10, 10));
  const late = await withImportLock(study.context, 'default', async ({ client }) => {
    const waiting = study.fold(60_000);
    await study.count('live_inbox');
    await client.query('delete from chunks; delete from datasets');
    return { waiting };
  });
  await late.waiting;
  expect(await Promise.all(['datasets', 'live_inbox', 'live_senders'].map(study.count))).toEqual([0, 0, 0]);

  await study.put('a', pointsAt(0, 1));
  await study.fold();
  await study.put('b', pointsAt(0, 1));
  await deleteDataset(study.context, 'default');
  expect(await Promise.all(['live_inbox', 'live_senders'].map(study.count))).toEqual([0, 0]);
});

test('samples that are scattered over many hours are stored a batch at a time, each once', async () => {
  const study = await studyWithInbox();
  const scattered = (x: number): Message => ({
    streams: phoneStream(
      'gyroscope',
      '',
      Array.from({ length: 1100 }, (_, hour) => [1e12 + 3.6e6 * hour + x, x, 2, 3]),
    ),
  });
  const messages = [scattered(0), scattered(1), scattered(0)];
  const { streamBatches } = encodeMessages(messages.map((sent) => ({ participant: 'a', data: JSON.stringify(sent) })));
  expect(streamBatches.map(([{ samples }]) => samples.rows)).toEqual([3000, 300]);
  await study.put('a', ...messages);
  await study.fold();
  expect(await listDatasets(study.context)).toMatchObject([{ samples: 2200 }]);
  expect(await Promise.all(['streams', 'stream_chunks'].map(study.count))).toEqual([1, 1100]);
});

test('a backlog is taken in order, a part at a time', async () => {
  const study = await studyWithInbox();
  for (const participant of 'abcd') await study.put(participant, pointsAt(0, 1));
  const take = async (messages: number, bytes: number) => {
    const taken = await takeMessages(study.database.db, { dataset: 'default', lastId: 4 }, { messages, bytes });
    return [taken.rows.map(({ participant }) => participant).join(''), taken.hasMore];
  };
  expect([await take(10, 1), await take(2, 1000), await take(10, 1000)]).toEqual([
    ['a', true],
    ['bc', true],
    ['d', false],
  ]);
});
