/** Where the sending participants are, and what they are doing. */
import type { LegMode } from '../../analysis/diary/diary.ts';
import { collect, mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { sumBy } from '../../core/sum.ts';
import { MINUTE_MS } from '../../core/time-zone.ts';
import { quoted } from '../../core/wording.ts';
import type { Protocol } from '../../formats/live/message.ts';
import { type Dataset, getDataset } from '../../store/datasets.ts';
import type { SentPosition } from '../../store/live-inbox.ts';
import { listSenders, type Sender, type SenderChoice } from '../../store/live-senders.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { readDiaries } from '../diary/read-diaries.ts';
import type { ActivityRunParameters } from '../motion/models/activity-models.ts';
import { latestActivity } from '../motion/models/predict.ts';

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
const MOST_KNOWN = 10_000;
const LOOKUPS_AT_ONCE = 3;

/** What was last worked out for each participant. It holds until the version of its sources changes. */
class Findings<Value> {
  private readonly known = new Map<number, { readonly version: string; readonly value: Promise<Value> }>();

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

function noTravel(reason: string): Travel {
  return { mode: null, asOfMs: null, reason };
}

function noMotion(reason: string): Motion {
  return { activity: null, confidence: null, asOfMs: null, reason };
}

async function endOfDiary({ services }: Context, datasetId: number, participantId: number): Promise<Travel> {
  const database = await services.database();
  const [diary] = await database.snapshot((session) => collect(readDiaries(session, datasetId, [participantId])));
  const { stays = [], legs = [] } = diary ?? {};
  const [stay, leg] = [stays.at(-1), legs.at(-1)];
  if (stay && stay.endMs >= (leg?.endMs ?? 0)) return { mode: 'stay', asOfMs: stay.endMs, reason: null };
  const tripM = sumBy(legs, ({ trip, distanceM }) => (trip === leg?.trip ? distanceM : 0));
  if (leg && tripM >= MIN_TRIP_M) return { mode: leg.mode, asOfMs: leg.endMs, reason: null };
  return noTravel('The newest points do not show a stay or a trip yet.');
}

async function newestMotion(context: Context, dataset: string, participant: string, model?: string): Promise<Motion> {
  try {
    const { activity, confidence, problem, endMs } = await latestActivity(context, { dataset, participant, model });
    return { activity, confidence, asOfMs: endMs, reason: problem && `No activity can be told: ${problem}.` };
  } catch (error) {
    if (error instanceof UserError && error.kind !== 'unavailable') return noMotion(error.message);
    throw error;
  }
}

export class LiveView {
  private readonly travels = new Findings<Travel>();
  private readonly motions = new Findings<Motion>();

  async list(
    context: Context,
    name: string,
    choice: SenderChoice,
  ): Promise<{ participants: LiveParticipant[]; total: number }> {
    const { db } = await context.services.database();
    const { senders, total } = await listSenders(db, name, choice);
    // Between its first message and the first fold, a dataset has senders and nothing else.
    const isUnfolded = total > 0 && senders.every(({ participantId }) => participantId === null);
    const dataset = isUnfolded ? undefined : await getDataset(db, name);
    const hasMotion = dataset !== undefined && senders.some(({ samples }) => samples > 0);
    const run = hasMotion ? await findLastCompleteRun(db, dataset.id, 'activities') : undefined;
    const participants = mapAhead(senders, LOOKUPS_AT_ONCE, async (sender) => ({
      id: sender.name,
      lastContactMs: sender.contactMs,
      protocol: sender.protocol as Protocol,
      position: sender.position,
      travel: await this.travelOf(context, dataset, sender),
      motion: await this.motionOf(context, name, sender, run?.parameters as ActivityRunParameters | undefined),
    }));
    return { participants: await collect(participants), total };
  }

  async find(context: Context, dataset: string, participant: string): Promise<LiveParticipant> {
    const [found] = (await this.list(context, dataset, { participant, offset: 0, limit: 1 })).participants;
    if (found !== undefined) return found;
    throw new UserError('not-found', `${quoted(participant)} has sent nothing to the dataset ${quoted(dataset)}.`);
  }

  private async travelOf(context: Context, dataset: Dataset | undefined, sender: Sender): Promise<Travel> {
    const { participantId, diaryVersion, position } = sender;
    if (position === null) return noTravel('No position has been sent.');
    if (dataset === undefined || participantId === null || diaryVersion === null) {
      return noTravel('The points have not been analysed yet.');
    }
    const travel = await this.travels.of(participantId, diaryVersion, () =>
      endOfDiary(context, dataset.id, participantId),
    );
    const isBehind = travel.asOfMs !== null && position.timeMs - travel.asOfMs > MAX_DIARY_LAG_MS;
    return isBehind ? noTravel('The diary does not reach the newest points.') : travel;
  }

  /** By the model of the dataset's activities, or else the default one. */
  private async motionOf(
    context: Context,
    dataset: string,
    { name, participantId, samples }: Sender,
    inUse?: ActivityRunParameters,
  ): Promise<Motion> {
    if (participantId === null || samples === 0) return noMotion('There are no samples of an accelerometer yet.');
    return this.motions.of(participantId, `${samples} ${inUse?.modelDigest}`, () =>
      newestMotion(context, dataset, name, inUse?.model),
    );
  }
}
