/** What a stored model says of the tracks that it has learned from. A file of the model leaves it out. */
import { createHash } from 'node:crypto';
import type { ListedTrack } from '../../store/track-list.ts';

export interface TrainingRecord {
  readonly dataset: string;
  readonly points: number;
  /** A hash of each track's id and first time, which finds it again under another dataset's name. */
  readonly tracks: readonly string[];
}

const KEY = 'trainingRecord';

function markOf({ name, firstMs }: ListedTrack): string {
  return createHash('sha256').update(`${firstMs} ${name}`).digest('hex').slice(0, 16);
}

export function withRecord(json: string, dataset: string, points: number, tracks: readonly ListedTrack[]): string {
  const record: TrainingRecord = { dataset, points, tracks: tracks.map(markOf) };
  return JSON.stringify({ ...JSON.parse(json), [KEY]: record });
}

export function recordOf(json: string): TrainingRecord | undefined {
  return JSON.parse(json)[KEY];
}

export function countTrainedOn(json: string, tracks: readonly ListedTrack[]): number {
  const marks = new Set(recordOf(json)?.tracks);
  return tracks.filter((track) => marks.has(markOf(track))).length;
}
