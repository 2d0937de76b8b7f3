import { type Chunk, countPoints } from '../../core/chunk.ts';
import { mergeChunks } from '../../formats/chunk/merge.ts';
import type { StoredChunk } from '../../store/chunks.ts';

/** How a stored track must change to take in new points. */
export interface TrackChange {
  readonly added: readonly Chunk[];
  readonly retiredIds: readonly number[];
  readonly pointsAdded: number;
}

export interface Overlap {
  readonly stored: readonly StoredChunk[];
  readonly arrived: readonly Chunk[];
}

export function mergeWithStored(overlaps: readonly Overlap[]): TrackChange[] {
  return overlaps.map(({ stored, arrived }) => {
    let filledValues = 0;
    const merged = mergeChunks([...stored, ...arrived], () => filledValues++);
    const pointsAdded = countPoints(merged) - countPoints(stored);
    if (pointsAdded === 0 && filledValues === 0) return { added: [], retiredIds: [], pointsAdded };
    const untouched = new Set(merged.map(({ id }) => id));
    const retiredIds = stored.map(({ id }) => id).filter((id) => !untouched.has(id));
    return { added: merged.filter(({ id }) => id === undefined), retiredIds, pointsAdded };
  });
}
