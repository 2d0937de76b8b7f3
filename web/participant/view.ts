import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { LegMode } from '../modes.ts';
import type { Cursor } from './cursor.ts';
import type { Look, ShownTrack } from './shown-track.ts';

/** A stay or leg that the user has opened, and where: the other side brings it into view. */
export interface Chosen {
  readonly id: string;
  readonly source: 'list' | 'map';
}

/** What the map, the diary and the timeline share. */
export interface View {
  readonly dataset: Dataset;
  readonly track: ShownTrack;
  readonly look: Look;
  readonly cursor: Cursor;
  readonly chosen: Chosen | null;
  readonly choose: (chosen: Chosen | null) => void;
  /** Null goes back to the detected mode. */
  readonly correct: (leg: string, mode: LegMode | null) => Promise<void>;
}
