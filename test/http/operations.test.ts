import { expect, onTestFinished, test } from 'vitest';
import { UserError } from '../../server/core/errors.ts';
import { Operations } from '../../server/http/operations.ts';
import { Services } from '../../server/jobs/context.ts';

const ROUTE = { id: 'work', access: 'manage' } as const;
const MANAGER = { role: 'manage' } as const;

function newOperations() {
  const operations = new Operations(new Services({ home: 'unused' }));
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

test('too many operations at once are refused', () => {
  const operations = newOperations();
  for (let count = 0; count < 16; count++) operations.start(ROUTE, 'a', MANAGER, untilCancelled);
  expect(() => operations.start(ROUTE, 'a', MANAGER, untilCancelled)).toThrow(/under way/);
});
