/** Where the sending participants are, and what they are doing. */
import type { Diary, LegMode } from '../../analysis/diary/diary.ts';
import { collect, mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { sumBy } from '../../core/sum.ts';
import { MINUTE_MS } from '../../core/time-zone.ts';
import { quoted } from '../../core/wording.ts';
import type { Protocol } from '../../formats/live/protocols.ts';
import { getDataset } from '../../store/datasets.ts';
import type { SentPosition } from '../../store/live-inbox.ts';
import { listSenders, type Sender, type SenderChoice } from '../../store/live-senders.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { readDiaries } from '../diary/read-diaries.ts';
import type { ActivityRunParameters } from '../motion/models/activity-models.ts';
import { latestActivity } from '../motion/models/latest-activity.ts';

interface Finding {
  readonly asOfMs: number | null;
  readonly reason: string | null;
}
type Travel = Finding & { readonly mode: LegMode | 'stay' | null };
type Motion = Finding & { readonly activity: string | null; readonly confidence: number | null };

export interface LiveParticipant {
  readonly id: string;
  readonly lastContactMs: number;
  readonly protocol: Protocol;
  readonly position: SentPosition | null;
  readonly travel: Travel;
  readonly motion: Motion;
}

/** A diary that ends longer than this before the newest point says nothing of the present. */
const MAX_DIARY_LAG_MS = 15 * MINUTE_MS;
/** A diary counts as a trip all that is not yet long enough for a stay, even a single point. */
const MIN_TRIP_M = 100;
const MOST_KNOWN = 20_000;
const LOOKUPS_AT_ONCE = 3;

/** What was last worked out for each participant. It holds until the version of its sources changes. */
class Findings<Value> {
  private readonly known = new Map<number, { readonly version: string; readonly value: Promise<Value> }>();

  has(participantId: number, version: string): boolean {
    return this.known.get(participantId)?.version === version;
  }

  of(participantId: number, version: string, find: () => Promise<Value>): Promise<Value> {
    const known = this.known.get(participantId);
    if (known?.version === version) return known.value;
    const value = find();
    value.catch(() => this.known.delete(participantId));
    this.known.set(participantId, { version, value });
    if (this.known.size > MOST_KNOWN) this.known.delete(this.known.keys().next().value as number);
    return value;
  }
}

interface Known {
  readonly travels: Findings<Travel | undefined>;
  readonly motions: Findings<Motion>;
}

function noTravel(reason: string): Travel {
  return { mode: null, asOfMs: null, reason };
}

function noMotion(reason: string): Motion {
  return { activity: null, confidence: null, asOfMs: null, reason };
}

function endOfDiary({ stays, legs }: Diary): Travel {
  const [stay, leg] = [stays.at(-1), legs.at(-1)];
  if (stay && stay.endMs >= (leg?.endMs ?? 0)) return { mode: 'stay', asOfMs: stay.endMs, reason: null };
  const tripM = sumBy(legs, ({ trip, distanceM }) => (trip === leg?.trip ? distanceM : 0));
  if (leg && tripM >= MIN_TRIP_M) return { mode: leg.mode, asOfMs: leg.endMs, reason: null };
  return noTravel('The newest points do not show a stay or a trip yet.');
}

async function endsOfDiaries(
  { services }: Context,
  datasetId: number,
  ids: readonly number[],
): Promise<Map<string, Travel>> {
  const ends = new Map<string, Travel>();
  if (ids.length === 0) return ends;
  return (await services.database()).snapshot(async (session) => {
    for await (const diary of readDiaries(session, datasetId, ids)) ends.set(diary.participant, endOfDiary(diary));
    return ends;
  });
}

function hasDiary(sender: Sender): sender is Sender & { participantId: number; diaryVersion: string } {
  return sender.position !== null && sender.diaryVersion !== null;
}

function presentTravel({ position }: Sender, diaryEnd: Travel | undefined): Travel {
  if (position === null) return noTravel('No position has been sent.');
  if (diaryEnd === undefined) return noTravel('The points have not been analysed yet.');
  const isBehind = diaryEnd.asOfMs !== null && position.timeMs - diaryEnd.asOfMs > MAX_DIARY_LAG_MS;
  return isBehind ? noTravel('The diary does not reach the newest points.') : diaryEnd;
}

async function newestMotion(context: Context, dataset: string, participant: string, model?: string): Promise<Motion> {
  try {
    const { activity, confidence, problem, endMs } = await latestActivity(context, { dataset, participant, model });
    return { activity, confidence, asOfMs: endMs, reason: problem && `No activity can be told: ${problem}.` };
  } catch (error) {
    if (error instanceof UserError && error.kind !== 'unavailable') return noMotion(error.publicMessage);
    throw error;
  }
}

export class LiveView {
  private knownByEra = new WeakMap<object, Known>();

  /** Drops all findings, as after an erasure. Those still wanted are worked out again. */
  forget(): void {
    this.knownByEra = new WeakMap();
  }

  async list(
    context: Context,
    name: string,
    choice: SenderChoice,
  ): Promise<{ participants: LiveParticipant[]; total: number }> {
    const { db, era } = await context.services.database();
    const known: Known = this.knownByEra.get(era) ?? { travels: new Findings(), motions: new Findings() };
    this.knownByEra.set(era, known);
    const { senders, total } = await listSenders(db, name, choice);
    // Between its first message and the first fold, a dataset has senders and nothing else.
    const isUnfolded = total > 0 && senders.every(({ participantId }) => participantId === null);
    const dataset = isUnfolded ? undefined : await getDataset(db, name);
    const hasMotion = dataset !== undefined && senders.some(({ samples }) => samples > 0);
    const run = hasMotion ? await findLastCompleteRun(db, dataset.id, 'activities') : undefined;
    const travels = dataset === undefined ? [] : await this.travelsOf(context, known, dataset.id, senders);
    const participants = mapAhead(senders.entries(), LOOKUPS_AT_ONCE, async ([at, sender]) => ({
      id: sender.name,
      lastContactMs: sender.contactMs,
      protocol: sender.protocol as Protocol,
      position: sender.position,
      travel: presentTravel(sender, travels[at]),
      motion: await this.motionOf(context, known, name, sender, run?.parameters as ActivityRunParameters | undefined),
    }));
    return { participants: await collect(participants), total };
  }

  async find(context: Context, dataset: string, participant: string): Promise<LiveParticipant> {
    const [found] = (await this.list(context, dataset, { participant, offset: 0, limit: 1 })).participants;
    if (found !== undefined) return found;
    throw new UserError('not-found', `${quoted(participant)} has sent nothing to the dataset ${quoted(dataset)}.`);
  }

  /** Reads in one go all the diaries that have changed. */
  private async travelsOf(
    context: Context,
    { travels }: Known,
    datasetId: number,
    senders: readonly Sender[],
  ): Promise<(Travel | undefined)[]> {
    const changed = senders
      .filter(hasDiary)
      .filter((sender) => !travels.has(sender.participantId, sender.diaryVersion));
    const ends = await endsOfDiaries(
      context,
      datasetId,
      changed.map(({ participantId }) => participantId),
    );
    return Promise.all(
      senders.map((sender) =>
        hasDiary(sender)
          ? travels.of(sender.participantId, sender.diaryVersion, async () => ends.get(sender.name))
          : undefined,
      ),
    );
  }

  /** By the model of the dataset's activities, or else the default one. */
  private async motionOf(
    context: Context,
    { motions }: Known,
    dataset: string,
    { name, participantId, samples }: Sender,
    inUse?: ActivityRunParameters,
  ): Promise<Motion> {
    if (participantId === null || samples === 0) return noMotion('There are no samples of an accelerometer yet.');
    return motions.of(participantId, `${samples} ${inUse?.modelDigest}`, () =>
      newestMotion(context, dataset, name, inUse?.model),
    );
  }
}
