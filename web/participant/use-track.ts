import { useMemo, useState } from 'preact/hooks';
import type { Dataset, ParticipantList } from '../../server/http/schemas/datasets.ts';
import type { CorrectedLeg, Track, TrackDays, TrackLeg } from '../../server/http/schemas/tracks.ts';
import { datasetUrl, getJson, sendJson } from '../api/client.ts';
import type { LegMode } from '../modes.ts';
import type { Address } from '../state/use-address.ts';
import { type Requested, useRequest } from '../state/use-request.ts';
import { episodesOf, type ShownTrack } from './shown-track.ts';
import type { View } from './view.ts';

export type Days = TrackDays['days'];

interface Loading {
  /** Undefined until it is known. */
  readonly participant?: string;
  /** Null for all days. */
  readonly day?: string | null;
  readonly days: Days;
  readonly track: ShownTrack | null;
  readonly isLoading: boolean;
  readonly failed?: Requested<unknown>;
  readonly correct: View['correct'];
}

/** The first of the days with the most trips. */
function busiestDay(days: Days): string | undefined {
  const most = days.reduce((count, { trips }) => Math.max(count, trips ?? 0), 0);
  return days.find(({ trips }) => (trips ?? 0) === most)?.day;
}

type Corrections = Readonly<Record<string, Pick<TrackLeg, 'mode' | 'isCorrected'>>>;

function withCorrections(loaded: Omit<ShownTrack, 'episodes'>, corrections: Corrections): ShownTrack {
  const { diary } = loaded;
  const track = {
    ...loaded,
    diary: diary && { ...diary, legs: diary.legs.map((leg) => ({ ...leg, ...corrections[leg.id] })) },
  };
  return { ...track, episodes: episodesOf(track) };
}

/** Loads what the address asks for. With no participant that is the first, and with no day the busiest. */
export function useTrack(dataset: Dataset, address: Address): Loading {
  const calendar = useRequest(
    async (signal) => {
      const first = (): Promise<ParticipantList> =>
        getJson(datasetUrl(dataset.name, 'participants', { has: 'points', limit: 1 }), signal);
      const participant = address.participant ?? (await first()).participants.at(0)?.id;
      if (participant === undefined) return null;
      const { days } = await getJson<TrackDays>(datasetUrl(dataset.name, 'track/days', { participant }), signal);
      return { participant, days };
    },
    [dataset, address.participant],
  );
  const participant = address.participant ?? calendar.value?.participant;
  const days = calendar.value && calendar.value.participant === participant ? calendar.value.days : [];
  const day = address.day ?? (address.days === 'all' ? null : busiestDay(days));

  const request = useRequest(
    async (signal) => {
      // Waiting keeps the last track on the map until the next one is known.
      if (participant === undefined || day === undefined) return new Promise<never>(() => {});
      const track = await getJson<Track>(datasetUrl(dataset.name, 'track', { participant, day }), signal);
      return { ...track, participant, day };
    },
    [dataset, participant, day],
  );

  // Corrections made since the track was loaded are laid over it, so that they show without loading it again.
  const loaded = request.value;
  const [made, setMade] = useState({ loaded, corrections: {} as Corrections });
  const track = useMemo(
    () => loaded && withCorrections(loaded, made.loaded === loaded ? made.corrections : {}),
    [loaded, made],
  );

  async function correct(leg: string, wanted: LegMode | null): Promise<void> {
    const url = datasetUrl(dataset.name, `legs/${encodeURIComponent(leg)}/correction`);
    const { mode } = await (wanted === null
      ? sendJson<CorrectedLeg>('DELETE', url)
      : sendJson<CorrectedLeg>('PUT', url, { mode: wanted }));
    setMade((earlier) => ({
      loaded,
      corrections: {
        ...(earlier.loaded === loaded && earlier.corrections),
        [leg]: { mode, isCorrected: wanted !== null },
      },
    }));
  }

  const failed = [calendar, request].find(({ error }) => error !== null);
  const isLoading = !failed && (calendar.loading || (participant !== undefined && request.loading));
  return { participant, day, days, track: failed ? null : track, isLoading, failed, correct };
}
