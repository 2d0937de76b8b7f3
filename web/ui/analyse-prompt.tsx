import type { VNode } from 'preact';
import type { PageProps } from '../state/page-props.ts';
import { useOperation } from '../state/use-operation.ts';
import { OperationStatus } from './operation-status.tsx';

const WORDS = {
  rules: ['The rules have not been applied to this dataset yet.', 'Apply the rules'],
  diary: ['This dataset has no travel diaries yet.', 'Make the diaries'],
};

/** Stands in for results that do not exist yet, and offers to compute them. */
export function AnalysePrompt({
  method,
  dataset,
  reloadDatasets,
}: Pick<PageProps, 'dataset' | 'reloadDatasets'> & { readonly method: keyof typeof WORDS }): VNode {
  const run = useOperation(dataset.name);
  const [lack, action] = WORDS[method];
  const start = (): void => void run.start(`runs/${method}`).then((result) => result && reloadDatasets());
  if (dataset.points === 0) return <p class="placeholder">This needs points, and the dataset has none.</p>;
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
