import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Playback } from '../charts/playback.tsx';
import { TimeChart } from '../charts/time-chart.tsx';
import { useCursor } from './cursor.ts';
import { lanesOf, skipsOf } from './lanes.ts';
import type { View } from './view.ts';

const SHORTEST_EXTENT_MS = 60_000;

function itself(timeMs: number): number {
  return timeMs;
}

/** For a track with at least one point. */
export function Timeline({ view }: { readonly view: View }): VNode {
  const { track, look, cursor, dataset } = view;
  const cursorMs = useCursor(cursor, itself);
  const { timeMs } = track.points;
  const extent = useMemo(
    (): [number, number] => [timeMs[0], Math.max(timeMs[timeMs.length - 1], timeMs[0] + SHORTEST_EXTENT_MS)],
    [timeMs],
  );
  const lanes = useMemo(() => lanesOf(track, look), [track, look]);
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
      </TimeChart>
    </section>
  );
}
