/** What the Motion page reads. */
import { UserError } from '../../../core/errors.ts';
import { sumBy } from '../../../core/sum.ts';
import { quoted } from '../../../core/wording.ts';
import type { Session } from '../../../store/database.ts';
import { getDataset } from '../../../store/datasets.ts';
import { getParticipantIds } from '../../../store/participants.ts';
import type { Db } from '../../../store/schema.ts';
import { listStreams, outlineChunks, readChunkData, type Stream } from '../../../store/streams.ts';
import type { Context } from '../../context.ts';
import type { SubjectRequest } from '../../map/subject.ts';
import { mainStreams } from '../pieces.ts';
import type { Buckets } from './digest.ts';
import type { Signal } from './draw-signal.ts';
import { digestsOf } from './known-digests.ts';
import type { StreamOutline } from './outline-stream.ts';

interface StreamRequest extends SubjectRequest {
  readonly stream: number;
}

/** A period with more samples than this is drawn from digests. */
const MOST_SAMPLES_READ = 1_000_000;

async function streamsOf(db: Db, request: SubjectRequest): Promise<Stream[]> {
  const dataset = await getDataset(db, request.dataset);
  return listStreams(db, dataset.id, await getParticipantIds(db, dataset, [request.participant]));
}

export async function listParticipantStreams(
  { services }: Context,
  request: SubjectRequest,
): Promise<(Omit<Stream, 'participant' | 'participantId'> & { isMain: boolean })[]> {
  const streams = await streamsOf((await services.database()).db, request);
  const [main] = mainStreams(streams);
  return streams.map(({ participant, participantId, ...stream }) => ({ ...stream, isMain: stream.id === main?.id }));
}

async function readStream<Result>(
  { services }: Context,
  request: StreamRequest,
  read: (session: Session) => Promise<Result>,
): Promise<Result> {
  return (await services.database()).snapshot(async (session) => {
    if ((await streamsOf(session.db, request)).some(({ id }) => id === request.stream)) return read(session);
    throw new UserError('not-found', `The participant ${quoted(request.participant)} has no stream ${request.stream}.`);
  });
}

export async function viewOutline(context: Context, request: StreamRequest): Promise<StreamOutline> {
  const digests = await readStream(context, request, async (session) =>
    digestsOf(context, session, await outlineChunks(session.db, [request.stream])),
  );
  return context.services.pageThreads.run('outlineStream', digests);
}

export async function viewSignal(context: Context, request: StreamRequest, period: Buckets): Promise<Signal> {
  if (period.untilMs <= period.fromMs) throw new UserError('usage', 'untilMs must be later than fromMs.');
  const source = await readStream(context, request, async (session) => {
    const outlines = await outlineChunks(session.db, [request.stream], period);
    return sumBy(outlines, ({ points }) => points) > MOST_SAMPLES_READ
      ? { digests: await digestsOf(context, session, outlines) }
      : { chunks: outlines.length > 0 ? await readChunkData(session, outlines) : [] };
  });
  return context.services.pageThreads.run('drawSignal', { ...source, period });
}
