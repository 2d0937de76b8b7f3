import type { ComponentChildren, VNode } from 'preact';
import { formatCount } from '../format.ts';
import { Table } from '../ui/table.tsx';

export type Comparison = readonly [name: ComponentChildren, before: number, after: number];

const NUMBERS = ['Before', 'After', 'Change'];

function changeText(change: number): VNode {
  if (change === 0) return <span class="muted">–</span>;
  return <strong>{(change > 0 ? '+' : '−') + formatCount(Math.abs(change))}</strong>;
}

export function BeforeAfter({
  subject,
  rows,
}: {
  readonly subject: string;
  readonly rows: readonly Comparison[];
}): VNode {
  return (
    <Table
      label={`${subject} before and after`}
      headers={[subject, ...NUMBERS]}
      numbers={NUMBERS}
      rows={rows.map(([name, before, after]) => [
        name,
        formatCount(before),
        formatCount(after),
        changeText(after - before),
      ])}
    />
  );
}
