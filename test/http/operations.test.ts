import { expect, onTestFinished, test } from 'vitest';
import { UserError } from '../../server/core/errors.ts';
import { Log } from '../../server/core/log.ts';
import { Operations } from '../../server/http/operations.ts';
import { Services } from '../../server/jobs/context.ts';

const ROUTE = { id: 'work', access: 'manage' } as const;
const READERS_ROUTE = { id: 'look', access: 'read' } as const;
const READER = { role: 'read', dataset: 'a' } as const;
const MANAGER = { role: 'manage' } as const;

function newOperations() {
  const operations = new Operations(new Services({ home: 'unused' }), new Log('error'));
  onTestFinished(() => operations.close());
  return operations;
}

const untilCancelled = ({ signal }: { signal: AbortSignal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

test('an operation shows its progress, then its result, to its own dataset alone', async () => {
  const operations = newOperations();
  let finish = (_: unknown) => {};
  const { id } = operations.start(ROUTE, 'a', MANAGER, ({ progress }) => {
    progress.update('Reading', 1, 4);
    return new Promise((resolve) => {
      finish = resolve;
    });
  });
  expect(await operations.watch('a', id, MANAGER, 0)).toMatchObject({
    status: 'running',
    stage: 'Reading',
    share: 0.25,
  });
  await expect(operations.watch('b', id, MANAGER, 0)).rejects.toThrow(/no such operation/);
  expect(operations.list('b')).toEqual([]);
  finish({ rows: 3 });
  expect(await operations.watch('a', id, MANAGER, 30_000)).toMatchObject({ status: 'done', result: { rows: 3 } });
});

test('a failure keeps its message, and a cancelled operation is no failure', async () => {
  const operations = newOperations();
  const failing = operations.start(ROUTE, 'a', MANAGER, () => Promise.reject(new UserError('bad-input', 'No times.')));
  expect((await operations.watch('a', failing.id, MANAGER, 30_000)).error).toEqual({
    code: 'bad-input',
    message: 'No times.',
  });
  const { id } = operations.start(ROUTE, 'a', MANAGER, untilCancelled);
  expect((await operations.cancel('a', id, MANAGER)).status).toBe('cancelled');
});

test('too many operations at once are refused, and readers have slots of their own', async () => {
  const operations = newOperations();
  const ids = Array.from({ length: 8 }, () => operations.start(READERS_ROUTE, 'a', READER, untilCancelled).id);
  expect(() => operations.start(READERS_ROUTE, 'a', READER, untilCancelled)).toThrow(/under way/);
  expect(() => operations.inSlot(READER, async () => {})).toThrow(/under way/);
  operations.start(READERS_ROUTE, 'b', { role: 'read', dataset: 'b' }, untilCancelled);
  for (let count = 0; count < 16; count++) operations.start(ROUTE, 'a', MANAGER, untilCancelled);
  expect(() => operations.start(ROUTE, 'a', MANAGER, untilCancelled)).toThrow(/under way/);
  await operations.cancel('a', ids[0], READER);
  expect(await operations.inSlot(READER, async () => 'done')).toBe('done');
  await operations.close();
  expect(() => operations.start(ROUTE, 'a', MANAGER, untilCancelled)).toThrow(/stopping/);
});

test('only those who may call its route can watch or cancel an operation', async () => {
  const operations = newOperations();
  const { id } = operations.start(ROUTE, 'a', MANAGER, untilCancelled);
  await expect(operations.watch('a', id, READER, 0)).rejects.toThrow(/no such operation/);
  await expect(operations.cancel('a', id, READER)).rejects.toThrow(/no such operation/);
  const failure = new UserError('not-found', 'No such dataset.', 'There are: b.');
  const shared = operations.start(READERS_ROUTE, 'a', MANAGER, () => Promise.reject(failure));
  expect((await operations.watch('a', shared.id, READER, 30_000)).error?.message).toBe('No such dataset.');
});
