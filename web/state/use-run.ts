import { useEffect } from 'preact/hooks';
import type { Operation, OperationList } from '../../server/http/schemas/operations.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { useCanManage } from './can-manage.ts';
import { useOperation, type Watched } from './use-operation.ts';
import { useRequest } from './use-request.ts';

export interface Run<Result = unknown> extends Watched<Result> {
  apply(body: object): void;
}

/** The long routes that the page starts, by their ids. */
const PATHS = {
  runRules: 'runs/rules',
  runDiary: 'runs/diary',
  trainModel: 'trainings',
  evaluateModel: 'evaluations',
  runActivities: 'runs/activities',
  trainMotionModel: 'motion/trainings',
  evaluateMotionModel: 'motion/evaluations',
};

/** The dataset's operations as they stood when the page was opened. */
export function useUnderWay(dataset: string): readonly Operation[] | undefined {
  const canManage = useCanManage();
  return useRequest(
    async (signal) => (canManage ? getJson<OperationList>(datasetUrl(dataset, 'operations'), signal) : null),
    [dataset],
  ).value?.operations;
}

/** One kind of long request. It takes up one of `underWay`, which was started before the page was opened. */
export function useRun<Result>(
  dataset: string,
  kind: keyof typeof PATHS,
  underWay: readonly Operation[] | undefined,
  onDone?: (result: Result) => void,
): Run<Result> {
  const watched = useOperation<Result>(dataset);
  const settle = (result: Result | null): void => {
    if (result !== null) onDone?.(result);
  };
  const earlier = underWay?.find((operation) => operation.kind === kind && operation.status === 'running');
  useEffect(() => {
    if (earlier && watched.operation === null) void watched.follow(earlier).then(settle);
  }, [earlier]);
  return { ...watched, apply: (body: object): void => void watched.start(PATHS[kind], body).then(settle) };
}
