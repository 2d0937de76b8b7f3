import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { type AxisZone, formatInstant } from '../charts/time-ticks.ts';
import { type TimeSpan, timeAt } from '../charts/time-window.ts';
import { countOf, formatDuration } from '../format.ts';
import { IconButton } from '../ui/icon.tsx';
import { nearestRecording, type Recording, spanOf } from './recordings.ts';

interface Props {
  readonly recordings: readonly Recording[];
  readonly extent: TimeSpan;
  readonly window: TimeSpan;
  readonly timeZone: AxisZone;
  readonly onWindow: (window: TimeSpan) => void;
}

export function RecordingPicker({ recordings, extent, window, timeZone, onWindow }: Props): VNode {
  const inSight = recordings.filter(({ startMs, endMs }) => endMs >= window[0] && startMs <= window[1]).length;
  const nearest = nearestRecording(recordings, timeAt(0.5, window));
  const chosen = inSight === 1 ? recordings.findIndex(({ endMs }) => endMs >= window[0]) : null;
  const steps = chosen === null ? [nearest, nearest] : [chosen - 1, chosen + 1];
  const show = (index: number): void => onWindow(spanOf(recordings[index]));
  const options = useMemo(
    () =>
      recordings.map(({ startMs, endMs }, index) => (
        <option key={startMs} value={index}>
          {index + 1} of {recordings.length} · {formatInstant(startMs, extent, extent, timeZone)} ·{' '}
          {formatDuration((endMs - startMs) / 1000)}
        </option>
      )),
    [recordings, extent, timeZone],
  );
  return (
    <div class="day-picker recording-picker">
      <IconButton
        icon="previous"
        label="Previous recording"
        disabled={steps[0] < 0}
        onClick={(): void => show(steps[0])}
      />
      <select
        aria-label="Recording"
        value={chosen ?? ''}
        onChange={(event): void => show(Number(event.currentTarget.value))}
      >
        {chosen === null && (
          <option value="" disabled>
            {countOf(inSight, 'recording')} in sight
          </option>
        )}
        {options}
      </select>
      <IconButton
        icon="next"
        label="Next recording"
        disabled={steps[1] >= recordings.length}
        onClick={(): void => show(steps[1])}
      />
    </div>
  );
}
