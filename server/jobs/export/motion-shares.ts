/** Takes the samples of an export through the threads. Shares are smaller than pieces, since rows as text are large. */
import { countPoints } from '../../core/chunk.ts';
import { mapAhead } from '../../core/concurrency.ts';
import { sumBy } from '../../core/sum.ts';
import { listStreams, outlineChunks, readChunkData, type Stream } from '../../store/streams.ts';
import type { Period } from '../tracks/selection.ts';
import { selectChunks } from '../tracks/selection.ts';
import { threadShares } from './encode-chunks.ts';
import type { Share } from './open-share.ts';
import type { Export } from './table-source.ts';

export interface SelectedStreams {
  readonly streams: readonly Stream[];
  readonly period: Period;
  readonly notices: string[];
}

export async function selectStreams({ session, dataset, options }: Omit<Export, 'format'>): Promise<SelectedStreams> {
  const { participantIds, fromMs, untilMs } = await selectChunks(session.db, dataset, options);
  const streams = await listStreams(session.db, dataset.id, participantIds);
  const notices =
    streams.length > 0
      ? []
      : [
          `${participantIds ? 'The chosen participants have' : 'The dataset has'} no motion data. "modetrail motion import" adds some.`,
        ];
  return { streams, notices, period: { fromMs, untilMs } };
}

/** Calls `work` for each share in order, with several calls under way. `cells` is what a sample comes to. */
export function mapShares<Result>(
  { context, session }: Omit<Export, 'format'>,
  { streams, period }: SelectedStreams,
  cells: number,
  work: (share: Share) => Promise<Result>,
): AsyncIterable<Result> {
  const samples = sumBy(streams, (stream) => stream.samples);
  async function* shares(): AsyncGenerator<Share> {
    let samplesDone = 0;
    for (const stream of streams) {
      const outlines = await outlineChunks(session.db, [stream.id], period);
      samplesDone += stream.samples - countPoints(outlines);
      for await (const some of threadShares([outlines], cells)) {
        context.signal.throwIfAborted();
        yield { stream, period, chunks: await readChunkData(session, some), isLast: some.at(-1) === outlines.at(-1) };
        samplesDone += countPoints(some);
        context.progress.update('Exporting', samplesDone, samples);
      }
    }
  }
  return mapAhead(shares(), context.services.threads.count + 2, work);
}
