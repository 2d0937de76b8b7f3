import type { BasemapChoice } from '../schemas/basemap.ts';

export interface Basemap {
  readonly choice: BasemapChoice;
  /** Only a local file has tiles for us to serve. Undefined where it has none. */
  tile?(zoom: number, x: number, y: number): Promise<Uint8Array | undefined>;
  close?(): Promise<void>;
}

export const NO_BASEMAP: Basemap = { choice: { kind: 'none' } };

/** The origins that the page must be allowed to ask. */
export function providersOf({ choice }: Basemap): readonly string[] {
  return choice.kind === 'none' ? [] : choice.providers;
}
