import type { VNode } from 'preact';
import type { Navigate } from '../state/use-address.ts';
import { IconButton } from './icon.tsx';

interface Props {
  readonly offset: number;
  readonly pageSize: number;
  readonly total: number;
  readonly navigate: Navigate;
}

/** The two buttons of a list whose first row is `offset` in the address. */
export function PageTurns({ offset, pageSize, total, navigate }: Props): VNode {
  const turnTo = (row: number): void => navigate({ offset: row > 0 ? String(row) : null });
  return (
    <>
      <IconButton
        icon="previous"
        label="Previous page"
        disabled={offset === 0}
        onClick={(): void => turnTo(Math.min(offset, total) - pageSize)}
      />
      <IconButton
        icon="next"
        label="Next page"
        disabled={offset + pageSize >= total}
        onClick={(): void => turnTo(offset + pageSize)}
      />
    </>
  );
}
