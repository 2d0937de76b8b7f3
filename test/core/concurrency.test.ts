import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { collect, Lender, mapAhead } from '../../server/core/concurrency.ts';

function countedWork(failsAt?: number) {
  const calls = { underWay: 0, most: 0 };
  const work = async (turns: number) => {
    calls.most = Math.max(calls.most, ++calls.underWay);
    for (let turn = 0; turn < turns; turn++) await nextTurn();
    calls.underWay--;
    if (turns === failsAt) throw new Error('broken');
    return turns;
  };
  return { calls, work };
}

test('mapAhead keeps the order and the limit', async () => {
  const { calls, work } = countedWork();
  expect(await collect(mapAhead([9, 5, 7, 1, 3], 3, work))).toEqual([9, 5, 7, 1, 3]);
  expect(calls.most).toBe(3);
});

test('mapAhead throws a failure only once no call is under way', async () => {
  const { calls, work } = countedWork(1);
  await expect(collect(mapAhead([3, 1, 20, 20], 3, work))).rejects.toThrow('broken');
  expect(calls.underWay).toBe(0);
});

test('a lender makes no more than its limit, and serves borrowers in turn', async () => {
  let made = 0;
  const lender = new Lender(2, () => ++made);
  const loans = [lender.borrow(), lender.borrow(), lender.borrow(), lender.borrow()];
  lender.giveBack(2);
  lender.giveBack(1);
  expect(await Promise.all(loans)).toEqual([1, 2, 2, 1]);
});
