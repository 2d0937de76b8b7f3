import type { VNode } from 'preact';
import { Icon } from '../ui/icon.tsx';

const STEPS = ['Upload', 'Check', 'Import', 'Rules', 'Diaries'] as const;
export type Step = (typeof STEPS)[number];

export function Steps({ current }: { readonly current: Step }): VNode {
  const at = STEPS.indexOf(current);
  return (
    <ol class="import-steps" aria-label="Steps">
      {STEPS.map((step, index) => (
        <li key={step} aria-current={index === at ? 'step' : undefined}>
          <span aria-hidden="true">{index < at ? <Icon name="check" /> : index + 1}</span>
          {step}
        </li>
      ))}
    </ol>
  );
}
