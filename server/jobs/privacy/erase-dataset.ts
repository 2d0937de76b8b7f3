import { getDataset } from '../../store/datasets.ts';
import { deleteSendTokens } from '../../store/erasure.ts';
import type { Context } from '../context.ts';
import { deleteDataset } from '../datasets.ts';
import { awaitLastMessages } from './last-messages.ts';

/** Deletes a dataset once its phones are shut out: a single late message would make it anew, with a position in it. */
export async function eraseDataset(context: Context, name: string): Promise<void> {
  const { db } = await context.services.database();
  await getDataset(db, name);
  if ((await deleteSendTokens(db, name)) > 0) await awaitLastMessages(context);
  await deleteDataset(context, name);
}
