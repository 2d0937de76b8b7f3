import type { VNode } from 'preact';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { PageProps } from '../state/page-props.ts';
import { Sheet } from '../ui/sheet.tsx';

export function ImportPage(_: PageProps<Dataset | undefined>): VNode {
  return <Sheet title="Import" />;
}
