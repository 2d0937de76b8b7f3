import { expect, test } from 'vitest';
import { checkMutations, folderOf, POINTS, preview, read } from '../input/reading.ts';

const line = (message: string) => `2016-07-12T00:00:00Z\t*      \t${message}\n`;
const SAMPLE = [
  '{"_type":"lwt","tst":"1468195100"}',
  '{"_type":"location","_id":"a1","tst":1468195200,"lat":1.3,"lon":103.8,"acc":5,"t":"u"}',
  '{"_type":"location","tst":14',
  '{"_type":"location","_id":"b2","tst":1468195230,"lat":1.31,"lon":103.81,"acc":5,"inregions":["a"]}',
]
  .map(line)
  .join('');

test('locations are read at the time of their fix, and a reject keeps its line', async () => {
  expect(await read(SAMPLE)).toMatchObject({
    rows: 3,
    firstRows: POINTS.map((point) => ({ ...point, participant: 'track', accuracy: 5 })),
    firstReject: { line: 3, reason: 'its message is not JSON' },
  });
});

test("the Recorder's folders name the participant", async () => {
  const { firstRows } = await preview([folderOf({ 'rec/ann/phone/2016-07.rec': SAMPLE })]);
  expect(firstRows[0].participant).toBe('ann/phone');
});

test('mutants are read or refused', () => checkMutations(SAMPLE));
