import type { ComponentType } from 'preact';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import { CohortPage } from '../cohort/cohort-page.tsx';
import { ExportPage } from '../export/export-page.tsx';
import { ImportPage } from '../import/import-page.tsx';
import { LivePage } from '../live/live-page.tsx';
import { MethodPage } from '../method/method-page.tsx';
import { MotionPage } from '../motion/motion-page.tsx';
import { ParticipantPage } from '../participant/participant-page.tsx';
import type { PageProps } from '../state/page-props.ts';

/** By the value of `page` in the address, in the order of the header. */
export const PAGES = {
  map: { label: 'Map', Page: ParticipantPage },
  cohort: { label: 'Cohort', Page: CohortPage },
  live: { label: 'Live', Page: LivePage },
  motion: { label: 'Motion', Page: MotionPage },
  method: { label: 'Method', Page: MethodPage },
  import: { label: 'Import', Page: ImportPage },
  export: { label: 'Export', Page: ExportPage },
} as const satisfies Record<string, { label: string; Page: ComponentType<PageProps> }>;

/** The pages that have nothing to show without points. */
export const PAGES_OF_POINTS: readonly PageName[] = ['map', 'cohort', 'method'];

export type PageName = keyof typeof PAGES;

export function pagesFor(canManage: boolean): PageName[] {
  return (Object.keys(PAGES) as PageName[]).filter((name) => canManage || name !== 'import');
}

export function hasOnlyMotion(dataset: Dataset | undefined): boolean {
  return dataset !== undefined && dataset.points === 0 && dataset.samples > 0;
}
