import type { VNode } from 'preact';
import type { Watched } from '../state/use-operation.ts';
import { OperationStatus } from '../ui/operation-status.tsx';
import { withLabels } from './wording.ts';

/** A run's progress, or its failure in the words of the form. */
export function RunStatus({ of: run }: { readonly of: Watched<unknown> }): VNode {
  const { operation } = run;
  if (!operation?.error) return <OperationStatus of={run} />;
  const error = { ...operation.error, message: withLabels(operation.error.message) };
  return <OperationStatus of={{ ...run, operation: { ...operation, error } }} />;
}
