import type { VNode } from 'preact';
import type { PageProps } from '../state/page-props.ts';
import { Sheet } from '../ui/sheet.tsx';

export function ParticipantPage(_: PageProps): VNode {
  return <Sheet title="Participant" />;
}
