import type { VNode } from 'preact';
import type { LiveParticipant } from '../../server/http/schemas/live.ts';
import { formatAgo, formatDistance, formatPosition } from '../format.ts';
import { ActivityName } from '../motion/activity-name.tsx';
import { ModeName } from '../ui/swatch.tsx';

export const REFRESH_MS = 3000;
/** After this long, what a phone last said is no longer shown as the present. */
const CURRENT_MS = 600_000;

export interface StandingProps {
  readonly participant: LiveParticipant;
  /** By the server's clock. */
  readonly nowMs: number;
}

export function isCurrent(timeMs: number | null, nowMs: number): boolean {
  return timeMs !== null && nowMs - timeMs < CURRENT_MS;
}

/** The travel mode and the activity, as far as they are known. */
export function Doing({ participant: { travel, motion }, nowMs }: StandingProps): VNode {
  const age = (asOfMs: number | null): VNode | false =>
    asOfMs !== null && !isCurrent(asOfMs, nowMs) && <span class="muted"> {formatAgo(asOfMs, nowMs)}</span>;
  return (
    <span class="live-doing">
      {travel.mode !== null && (
        <span title="Travel mode">
          <ModeName mode={travel.mode} />
          {age(travel.asOfMs)}
        </span>
      )}
      {motion.activity !== null && (
        <span>
          <span class="unseen">Activity: </span>
          <ActivityName activity={motion.activity} />
          {age(motion.asOfMs)}
        </span>
      )}
      {travel.mode === null && motion.activity === null && <span class="muted">No mode or activity yet</span>}
    </span>
  );
}

export function positionText({ participant: { position }, nowMs }: StandingProps): string {
  if (position === null) return 'No position';
  const { accuracyM, timeMs } = position;
  const accuracy = accuracyM === null ? '' : ` ± ${formatDistance(accuracyM)}`;
  return `${formatPosition(position)}${accuracy}, ${formatAgo(timeMs, nowMs)}`;
}

/** A dot in the colour of the travel mode; hollow once the position is old. */
export function LiveDot({ participant: { position, travel }, nowMs }: StandingProps): VNode {
  return (
    <span
      class={`live-dot${isCurrent(position?.timeMs ?? null, nowMs) ? '' : ' old'}`}
      style={{ '--mode': `var(--${travel.mode ?? 'track'})` }}
    />
  );
}
