import type { VNode } from 'preact';
import { useCanManage } from '../state/can-manage.ts';
import type { PageProps } from '../state/page-props.ts';
import { useOperation } from '../state/use-operation.ts';
import { OperationStatus } from './operation-status.tsx';

const WORDS = {
  rules: ['The rules have not been applied to this dataset yet.', 'Apply the rules'],
  diary: ['This dataset has no travel diaries yet.', 'Make the diaries'],
  activities: ['No activities have been predicted for this dataset yet.', 'Predict activities'],
};

/** Stands in for results that do not exist yet, and offers to compute them. */
export function AnalysePrompt({
  method,
  dataset,
  reloadDatasets,
}: Pick<PageProps, 'dataset' | 'reloadDatasets'> & { readonly method: keyof typeof WORDS }): VNode {
  const run = useOperation(dataset.name);
  const canManage = useCanManage();
  const [lack, action] = WORDS[method];
  const start = (): void => void run.start(`runs/${method}`).then((result) => result && reloadDatasets());
  const [needed, count] = method === 'activities' ? ['motion data', dataset.samples] : ['points', dataset.points];
  if (count === 0) return <p class="placeholder">This needs {needed}, and the dataset has none.</p>;
  if (!canManage) return <p class="placeholder">{lack} Ask whoever manages the study.</p>;
  return (
    <div class="placeholder">
      <p>{lack}</p>
      <OperationStatus of={run} />
      {!run.isRunning && (
        <button type="button" class="button primary" onClick={start}>
          {action}
        </button>
      )}
    </div>
  );
}
