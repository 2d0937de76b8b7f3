import type { VNode } from 'preact';
import { formatPercent } from '../format.ts';
import type { Watched } from '../state/use-operation.ts';
import { Alert } from './message.tsx';

interface Props {
  readonly stage: string;
  /** From 0 to 1; null if unknown. */
  readonly share: number | null;
  readonly onCancel: () => void;
}

export function ProgressBar({ stage, share, onCancel }: Props): VNode {
  return (
    <div class="progress">
      <span role="status">{stage}…</span>
      <span class="muted">{share !== null && formatPercent(share, 0)}</span>
      <button type="button" class="button" onClick={onCancel}>
        Cancel
      </button>
      {share === null ? <progress key="unknown" aria-label={stage} /> : <progress aria-label={stage} value={share} />}
    </div>
  );
}

/** An operation's progress, or why it ended early. Nothing before it starts, or once it is done. */
export function OperationStatus({ of: { operation, cancel } }: { readonly of: Watched<unknown> }): VNode | null {
  if (operation === null || operation.status === 'done') return null;
  if (operation.status === 'running') return <ProgressBar {...operation} onCancel={cancel} />;
  if (operation.status === 'cancelled') return <p role="status">Cancelled. Nothing was left half-done.</p>;
  return <Alert>{operation.error?.message}</Alert>;
}
