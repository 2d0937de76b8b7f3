/** Scores, as lines of text. */
import type { ClassScore } from '../analysis/learn/confusion.ts';
import { formatCount, formatPercent } from '../core/wording.ts';
import { alignedRows } from './summaries.ts';

export interface ConfusionRow extends ClassScore {
  readonly label: string;
  /** For each detected class. */
  readonly counts: readonly number[];
}

export function percent(share: number | null): string {
  return share === null ? '-' : formatPercent(share, 1);
}

export function confusionLines(detected: readonly string[], rows: readonly ConfusionRow[]): string[] {
  return alignedRows([
    ['label \\ detected', ...detected, 'recall', 'precision', 'F1'],
    ...rows.map(({ label, counts, recall, precision, f1 }) => [
      label,
      ...counts.map(formatCount),
      ...[recall, precision, f1].map(percent),
    ]),
  ]);
}
