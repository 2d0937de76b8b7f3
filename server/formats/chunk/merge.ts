import type { Chunk } from '../../core/chunk.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { lowerBound } from '../../core/sorting.ts';
import { concatTables, numbersOf, sliceRows, type Table } from '../../core/table.ts';
import { CHUNK_POINTS, SMALL_CHUNK_POINTS, toChunks } from './chunking.ts';
import { decodeTable } from './table-codec.ts';

interface RankedChunk extends Chunk {
  /** Points of equal time keep the order of their chunks' ranks. */
  readonly rank: number;
}

/** How many more points are decoded before the merge writes out what it can. */
const WINDOW_POINTS = 1 << 17;

/** Groups chunks, ordered by first time, that overlap or are too small to stand alone. */
function* clustersOf(chunks: readonly RankedChunk[]): Generator<RankedChunk[]> {
  let cluster: RankedChunk[] = [];
  let points = 0;
  let lastMs = Number.NEGATIVE_INFINITY;
  for (const chunk of chunks) {
    const fits = Math.min(points, chunk.points) < SMALL_CHUNK_POINTS && points + chunk.points <= CHUNK_POINTS;
    if (cluster.length > 0 && chunk.firstMs > lastMs && !fits) {
      yield cluster;
      cluster = [];
      points = 0;
    }
    cluster.push(chunk);
    points += chunk.points;
    lastMs = Math.max(lastMs, chunk.lastMs);
  }
  if (cluster.length > 0) yield cluster;
}

/** Merges one window of time after another, so that only the chunks that reach into it are held decoded. */
function* mergeCluster(cluster: readonly RankedChunk[], onFill?: () => void): Generator<Chunk> {
  let open: { rank: number; rest: Table }[] = [];
  for (let next = 0; next < cluster.length; ) {
    for (let points = 0; next < cluster.length && points < WINDOW_POINTS; points += cluster[next++].points) {
      open.push({ rank: cluster[next].rank, rest: decodeTable(cluster[next].data) });
    }
    const windowEndMs = next < cluster.length ? cluster[next].firstMs : Number.POSITIVE_INFINITY;
    open.sort((a, b) => a.rank - b.rank);
    const parts = open.map((source) => {
      const { rest } = source;
      const end = lowerBound(numbersOf(rest, POINT.time), windowEndMs);
      source.rest = sliceRows(rest, end, rest.rows);
      return sliceRows(rest, 0, end);
    });
    open = open.filter((source) => source.rest.rows > 0);
    yield* withTemporaryColumns(() => toChunks(concatTables(parts), onFill));
  }
}

/**
 * Turns one participant's chunks, earliest arrival first, into chunks in time order that do not overlap.
 * A chunk that needs no change is passed on as it is, with its id.
 */
export function mergeChunks(chunks: readonly Chunk[], onFill?: () => void): Chunk[] {
  const ranked = chunks.map((chunk, rank) => ({ ...chunk, rank })).sort((a, b) => a.firstMs - b.firstMs);
  return [...clustersOf(ranked)].flatMap((cluster) =>
    cluster.length === 1 ? chunks[cluster[0].rank] : [...mergeCluster(cluster, onFill)],
  );
}
