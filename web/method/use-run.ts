import { useEffect } from 'preact/hooks';
import type { Operation } from '../../server/http/schemas/operations.ts';
import { useOperation, type Watched } from '../state/use-operation.ts';

export interface Run<Result = unknown> extends Watched<Result> {
  apply(body: object): void;
}

/** The long routes that the page starts, by their ids. */
const PATHS = { runRules: 'runs/rules', runDiary: 'runs/diary', trainModel: 'trainings', evaluateModel: 'evaluations' };

/** One kind of long request. It takes up one of `underWay`, which was started before the page was opened. */
export function useRun<Result>(
  dataset: string,
  kind: keyof typeof PATHS,
  underWay: readonly Operation[] | undefined,
  onDone?: () => void,
): Run<Result> {
  const watched = useOperation<Result>(dataset);
  const settle = (result: Result | null): void => {
    if (result !== null) onDone?.();
  };
  const earlier = underWay?.find((operation) => operation.kind === kind && operation.status === 'running');
  useEffect(() => {
    if (earlier && watched.operation === null) void watched.follow(earlier).then(settle);
  }, [earlier]);
  return { ...watched, apply: (body: object): void => void watched.start(PATHS[kind], body).then(settle) };
}
