import { expect, test, vi } from 'vitest';
import { Intake } from '../../../server/jobs/live/intake.ts';

/** An intake whose writes end when the test says so. */
function heldIntake(limits = {}) {
  const writes: { data: string[]; end: () => void; fail: (error: Error) => void }[] = [];
  const intake = new Intake(
    (arrivals) => new Promise((end, fail) => writes.push({ data: arrivals.map(({ data }) => data), end, fail })),
    { messages: 2, characters: 100, waitMs: 60_000, ...limits },
  );
  const add = (data: string) => intake.add({ dataset: 'd', participant: 'p', protocol: 'osmand', data });
  const write = (index: number) => vi.waitUntil(() => writes[index], { interval: 2, timeout: 20_000 });
  return { intake, writes, add, write };
}

test('a message is acknowledged only by its own write, and those that wait share the next', async () => {
  const { add, write } = heldIntake();
  const acknowledged: string[] = [];
  const send = (data: string) => add(data).then(() => acknowledged.push(data));
  const first = send('a');
  await write(0);
  const others = Promise.all([send('b'), send('c')]);
  await expect(add('one too many')).rejects.toMatchObject({ kind: 'unavailable' });
  expect(acknowledged).toEqual([]);
  (await write(0)).end();
  await first;
  expect([(await write(1)).data, acknowledged]).toEqual([['b', 'c'], ['a']]);
  (await write(1)).fail(new Error('gone'));
  await expect(others).rejects.toThrow('gone');
});

test('behind a write that hangs, messages are refused and let go of', async () => {
  const { intake, writes, add, write } = heldIntake({ waitMs: 10 });
  for (const data of ['a', 'b', 'c']) await expect(add(data)).rejects.toMatchObject({ kind: 'unavailable' });
  (await write(0)).end();
  await intake.drained();
  expect(writes.map(({ data }) => data)).toEqual([['a']]);
});
