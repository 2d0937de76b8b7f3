import type { Page } from '../../core/page.ts';
import { sumBy } from '../../core/sum.ts';
import { getDataset } from '../../store/datasets.ts';
import * as store from '../../store/rejects.ts';
import type { Context } from '../context.ts';

const LISTED_REASONS = 20;

export async function listRejects(
  { services }: Context,
  dataset: string,
  page: Page,
): ReturnType<typeof store.listRejects> {
  const { db } = await services.database();
  return store.listRejects(db, (await getDataset(db, dataset)).id, page);
}

export async function summariseRejects(
  { services }: Context,
  dataset: string,
): Promise<{ total: number; reasons: store.ReasonCount[] }> {
  const { db } = await services.database();
  const reasons = await store.countRejects(db, (await getDataset(db, dataset)).id);
  return { total: sumBy(reasons, ({ rejects }) => rejects), reasons: reasons.slice(0, LISTED_REASONS) };
}
