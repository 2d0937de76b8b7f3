import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatCount } from '../format.ts';
import { IconButton } from '../ui/icon.tsx';
import { advanced, speedsFor, usualSpeed } from './time-playing.ts';
import { formatInstant } from './time-ticks.ts';
import { clampTime, type TimeSpan } from './time-window.ts';

/** A hidden tab gets no frames, and should go on from where it was. */
const LONGEST_FRAME_MS = 250;

interface Props {
  readonly extent: TimeSpan;
  readonly cursorMs: number | null;
  readonly onCursor: (timeMs: number) => void;
  readonly timeZone: string;
  /** Spans in which nothing happens, such as stays and gaps. They are hurried through. */
  readonly skips?: readonly TimeSpan[];
}

/** Moves a cursor through time. It goes on from wherever something else puts the cursor. */
export function Playback({ extent, cursorMs, onCursor, timeZone, skips = [] }: Props): VNode {
  const [isPlaying, setPlaying] = useState(false);
  const [chosenSpeed, setSpeed] = useState<number | null>(null);
  const speeds = speedsFor(extent);
  const speed = speeds.find((one) => one === chosenSpeed) ?? usualSpeed(extent, skips);

  const step = useRef((_realMs: number): void => {});
  step.current = (realMs: number): void => {
    const timeMs = clampTime(Math.ceil(advanced(cursorMs ?? extent[0], realMs, speed, skips)), extent);
    onCursor(timeMs);
    if (timeMs === extent[1]) setPlaying(false);
  };

  useEffect(() => setPlaying(false), extent);
  useLayoutEffect(() => {
    if (!isPlaying) return undefined;
    let previousMs: number | undefined;
    let frame = requestAnimationFrame(function play(nowMs: number): void {
      frame = requestAnimationFrame(play);
      step.current(Math.min(LONGEST_FRAME_MS, nowMs - (previousMs ?? nowMs)));
      previousMs = nowMs;
    });
    return (): void => cancelAnimationFrame(frame);
  }, [isPlaying]);

  function toggle(): void {
    if (!isPlaying && (cursorMs === null || cursorMs >= extent[1])) onCursor(extent[0]);
    setPlaying(!isPlaying);
  }

  return (
    <div class="playback">
      <IconButton icon={isPlaying ? 'pause' : 'play'} label={isPlaying ? 'Pause' : 'Play'} onClick={toggle} />
      <select
        aria-label="Playback speed"
        value={speed}
        onChange={(event): void => setSpeed(Number(event.currentTarget.value))}
      >
        {speeds.map((one) => (
          <option key={one} value={one}>
            {formatCount(one)}×
          </option>
        ))}
      </select>
      <strong role="timer">{formatInstant(cursorMs ?? extent[0], extent, extent, timeZone)}</strong>
    </div>
  );
}
