import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../context.ts';

/** Servers trust a deleted token for up to a second, and then still store what they have let in. */
const LAST_MESSAGES_MS = 2000;

/** Waits for what phones sent before they learn that their tokens are gone. */
export function awaitLastMessages({ progress, signal }: Context): Promise<void> {
  progress.waiting('Waiting for messages that were under way');
  return sleep(LAST_MESSAGES_MS, undefined, { signal });
}
