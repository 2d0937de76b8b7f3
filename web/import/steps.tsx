import type { VNode } from 'preact';
import { Icon } from '../ui/icon.tsx';
import type { Kind } from './noticed-kind.ts';

const STEPS = {
  points: ['Upload', 'Check', 'Import', 'Rules', 'Diaries'],
  motion: ['Upload', 'Check', 'Import', 'Activities'],
} as const;
export type Step = (typeof STEPS)[Kind][number];

const ALL_STEPS: readonly Step[] = [...STEPS.points, 'Activities'];

export function Steps({ current, kind = 'points' }: { readonly current: Step; readonly kind?: Kind }): VNode {
  const usual: readonly Step[] = STEPS[kind];
  // A dataset that has the other kind of data too goes through all the analyses.
  const steps = usual.includes(current) ? usual : ALL_STEPS;
  const at = steps.indexOf(current);
  return (
    <ol class="import-steps" aria-label="Steps">
      {steps.map((step, index) => (
        <li key={step} aria-current={index === at ? 'step' : undefined}>
          <span aria-hidden="true">{index < at ? <Icon name="check" /> : index + 1}</span>
          {step}
        </li>
      ))}
    </ol>
  );
}
