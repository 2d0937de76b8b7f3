import type { Services } from '../context.ts';

/** Takes in what phones send, for as long as a server runs. */
export class Live {
  constructor(_services: Services, _onError: (error: unknown) => void) {}

  async close(): Promise<void> {}
}
