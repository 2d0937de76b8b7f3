import { setImmediate } from 'node:timers/promises';

const TURN_MS = 10;
let turnEndMs = 0;
let pause: Promise<void> | undefined;

/**
 * Lets requests and signals in once the main thread has worked for a while. Awaiting bytes that are at hand does not,
 * and a pause at every step would slow an import of many small files.
 */
export async function giveWay(): Promise<void> {
  while (performance.now() >= turnEndMs) {
    pause ??= setImmediate().then(() => {
      turnEndMs = performance.now() + TURN_MS;
      pause = undefined;
    });
    await pause;
  }
}
