/** A chunk never changes, so it is digested once. After that, a view of many days reads no samples. */
import { collect, mapAhead } from '../../../core/concurrency.ts';
import type { Session } from '../../../store/database.ts';
import { type ChunkOutline, readChunkData } from '../../../store/streams.ts';
import type { Context } from '../../context.ts';
import type { Digest } from './digest.ts';

/** Those of 160 million samples, in about 40 MB. */
const MOST_KNOWN = 20_000;
/** Few enough that other pages get their turn on the threads. */
const CHUNKS_A_TASK = 64;

/** By chunk id, with the one used last at the end. */
const knownByEra = new WeakMap<object, Map<number, Digest>>();

function remember(known: Map<number, Digest>, id: number, digest: Digest): void {
  known.delete(id);
  known.set(id, digest);
  if (known.size > MOST_KNOWN) known.delete(known.keys().next().value as number);
}

/** `session` must be the snapshot in which the chunks were outlined. */
export async function digestsOf(
  { services, signal }: Context,
  session: Session,
  chunks: readonly ChunkOutline[],
): Promise<Digest[]> {
  const { era } = await services.database();
  const known = knownByEra.get(era) ?? new Map<number, Digest>();
  knownByEra.set(era, known);
  const found = new Map(chunks.map(({ id }) => [id, known.get(id)]));
  for (const [id, digest] of found) if (digest) remember(known, id, digest);
  const missing = chunks.filter(({ id }) => !known.has(id));

  async function* batches(): AsyncGenerator<{ batch: ChunkOutline[]; data: Uint8Array[] }> {
    for (let start = 0; start < missing.length; start += CHUNKS_A_TASK) {
      signal.throwIfAborted();
      const batch = missing.slice(start, start + CHUNKS_A_TASK);
      yield { batch, data: await readChunkData(session, batch) };
    }
  }
  await collect(
    mapAhead(batches(), services.pageThreads.count + 1, async ({ batch, data }) => {
      const digests = await services.pageThreads.run('digestChunks', { chunks: data }, 'hand-over');
      for (const [index, { id }] of batch.entries()) {
        found.set(id, digests[index]);
        remember(known, id, digests[index]);
      }
    }),
  );
  return [...found.values()] as Digest[];
}
