/** What a stored model says of the tracks that it has learned from. A file of the model leaves it out. */
import { createHash } from 'node:crypto';
import { DEFAULT_MODEL } from './shelf.ts';

/** A track, or a stream of samples. */
interface Source {
  readonly name: string;
  readonly firstMs: number;
}

export interface TrainingRecord {
  readonly dataset: string;
  /** Or samples, for a model of activities. */
  readonly points: number;
  /** A hash of each track's id and first time, which finds it again under another dataset's name. */
  readonly tracks: readonly string[];
  /** Left out where each has one track. */
  readonly participants?: number;
}

const KEY = 'trainingRecord';

function markOf({ name, firstMs }: Source): string {
  return createHash('sha256').update(`${firstMs} ${name}`).digest('hex').slice(0, 16);
}

export function withRecord(json: string, about: Omit<TrainingRecord, 'tracks'>, tracks: readonly Source[]): string {
  const record: TrainingRecord = { ...about, tracks: tracks.map(markOf) };
  return JSON.stringify({ ...JSON.parse(json), [KEY]: record });
}

export function recordOf(json: string): TrainingRecord | undefined {
  return JSON.parse(json)[KEY];
}

export function originOf(name: string, record: TrainingRecord | undefined): 'shipped' | 'trained' | 'file' {
  if (name === DEFAULT_MODEL) return 'shipped';
  return record === undefined ? 'file' : 'trained';
}

/** Those of `tracks` that the model has learned from. */
export function trainedOn<Track extends Source>(json: string, tracks: readonly Track[]): Track[] {
  const marks = new Set(recordOf(json)?.tracks);
  return tracks.filter((track) => marks.has(markOf(track)));
}
