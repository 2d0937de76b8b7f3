import type { VNode } from 'preact';
import type { PageProps } from '../state/page-props.ts';
import { Sheet } from '../ui/sheet.tsx';

export function ExportPage(_: PageProps): VNode {
  return <Sheet title="Export" />;
}
