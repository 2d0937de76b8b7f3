import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Playback } from '../charts/playback.tsx';
import { TimeChart } from '../charts/time-chart.tsx';
import { getActivities } from '../motion/get-activities.ts';
import type { Navigate } from '../state/use-address.ts';
import { useRequest } from '../state/use-request.ts';
import { useCursor } from './cursor.ts';
import { lanesOf, skipsOf } from './lanes.ts';
import { MotionLink } from './motion-link.tsx';
import type { View } from './view.ts';

const SHORTEST_EXTENT_MS = 60_000;

function itself(timeMs: number): number {
  return timeMs;
}

/** For a track with at least one point. */
export function Timeline({ view, navigate }: { readonly view: View; readonly navigate: Navigate }): VNode {
  const { track, look, cursor, dataset } = view;
  const cursorMs = useCursor(cursor, itself);
  const { timeMs } = track.points;
  const extent = useMemo(
    (): [number, number] => [timeMs[0], Math.max(timeMs[timeMs.length - 1], timeMs[0] + SHORTEST_EXTENT_MS)],
    [timeMs],
  );
  const activities = useRequest(
    async (signal) => (dataset.samples > 0 ? getActivities(dataset.name, track.participant, extent, signal) : null),
    [dataset, track.participant, ...extent],
  );
  const stretches = activities.value?.stretches;
  const lanes = useMemo(() => lanesOf(track, look, stretches ?? []), [track, look, stretches]);
  const skips = useMemo(() => skipsOf(track), [track]);
  const shared = { extent, cursorMs, timeZone: dataset.timeZone };
  return (
    <section class="track-timeline" aria-label="Timeline">
      <TimeChart
        {...shared}
        label="Modes and speeds"
        lanes={lanes}
        onCursor={(timeMs, how): void => cursor.move(timeMs, how === 'pick')}
      >
        <Playback {...shared} skips={skips} onCursor={(timeMs): void => cursor.move(timeMs, true)} />
        {stretches && stretches.length > 0 && (
          <MotionLink participant={track.participant} stretches={stretches} cursorMs={cursorMs} navigate={navigate} />
        )}
      </TimeChart>
      {activities.error !== null && (
        <p class="failed" role="alert">
          The activities could not be loaded. {activities.error}
        </p>
      )}
    </section>
  );
}
