import type { MapLibreMap } from 'maplibre-gl';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { LiveParticipant, LiveParticipants } from '../../server/http/schemas/live.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { formatAgo } from '../format.ts';
import { Doing, isCurrent, LiveDot, positionText, REFRESH_MS, type StandingProps } from '../live/standing.tsx';
import { MapMarker } from '../map/map-marker.tsx';
import { usePolling } from '../state/use-polling.ts';
import { useRequest } from '../state/use-request.ts';
import type { ShownTrack } from './shown-track.ts';

/** For a participant who is not sending, and may begin to. */
const QUIET_REFRESH_MS = 30_000;
/** A position is known at once, but takes a while to reach the track and its results. */
const CATCH_UP_MS = 60_000;

/** Asks for the list first, since most participants never send, and their own route would answer with an error. */
async function loadStanding(dataset: string, id: string, signal: AbortSignal): Promise<StandingProps | null> {
  const { participants, total, nowMs } = await getJson<LiveParticipants>(
    datasetUrl(dataset, 'live/participants', { search: id, limit: 1 }),
    signal,
  );
  if (participants.at(0)?.id === id) return { participant: participants[0], nowMs };
  if (total <= 1) return null;
  const url = datasetUrl(dataset, `live/participants/${encodeURIComponent(id)}`);
  return { participant: await getJson<LiveParticipant>(url, signal), nowMs };
}

/**
 * Null for a participant who has never sent live. `onNews` is called when they have points or results that `track`
 * lacks, and again later if it gives false.
 */
export function useStanding(
  dataset: string,
  id: string | undefined,
  track: ShownTrack | null,
  onNews: () => boolean,
): StandingProps | null {
  const [isSending, setSending] = useState(false);
  const { value } = usePolling(
    useRequest(async (signal) => (id === undefined ? null : loadStanding(dataset, id, signal)), [dataset, id]),
    isSending ? REFRESH_MS : QUIET_REFRESH_MS,
  );
  const standing = value?.participant.id === id ? value : null;
  const seen = useRef<{ id?: string; news?: string }>({});
  useEffect(() => {
    setSending(standing !== null && isCurrent(standing.participant.lastContactMs, standing.nowMs));
    if (standing === null) return;
    const { position, travel, lastContactMs } = standing.participant;
    const news = `${position?.timeMs} ${travel.asOfMs}`;
    if (seen.current.id !== id) seen.current = { id, news };
    const isBehind =
      position !== null && (!track || track.isStale || (track.points.timeMs.at(-1) ?? 0) < position.timeMs);
    const isDue = seen.current.news !== news || (isBehind && standing.nowMs - lastContactMs < CATCH_UP_MS);
    if (isDue && onNews()) seen.current = { id, news };
  }, [standing]);
  return standing;
}

export function LiveStanding(props: StandingProps): VNode {
  const { lastContactMs } = props.participant;
  return (
    <section class="note live-standing" aria-label="Live">
      <p>
        <strong>{isCurrent(lastContactMs, props.nowMs) ? 'Sending live' : 'Last sent'}</strong>
        <small class="muted">{formatAgo(lastContactMs, props.nowMs)}</small>
      </p>
      <Doing {...props} />
      <small class="muted">{positionText(props)}</small>
    </section>
  );
}

export function NewestPosition({ map, ...standing }: StandingProps & { readonly map: MapLibreMap }): VNode | null {
  const { position } = standing.participant;
  return (
    position && (
      <MapMarker map={map} {...position}>
        <span class="live-marker is-named">
          <LiveDot {...standing} />
          <span class="live-name">Newest</span>
        </span>
      </MapMarker>
    )
  );
}
