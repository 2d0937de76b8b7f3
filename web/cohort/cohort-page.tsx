import type { VNode } from 'preact';
import type { PageProps } from '../state/page-props.ts';
import { Sheet } from '../ui/sheet.tsx';

export function CohortPage(_: PageProps): VNode {
  return <Sheet title="Cohort" />;
}
