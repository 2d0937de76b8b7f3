import type { Stream, StreamOutline } from '../../server/http/schemas/motion-view.ts';
import type { AxisZone } from '../charts/time-ticks.ts';
import { clampTime, drawable, type TimeSpan, windowAround } from '../charts/time-window.ts';
import type { Address } from '../state/use-address.ts';

export type Recording = StreamOutline['recordings'][number];

/** No phone recorded before this, and none has run for so long: an earlier time counts from its start. */
const FIRST_REAL_DATE_MS = Date.UTC(2000, 0);
const OPENING_MS = 20 * 60_000;
const AROUND_A_MOMENT_MS = 2 * 60_000;

export function zoneOf(stream: Stream, timeZone: string): AxisZone {
  return stream.lastMs < FIRST_REAL_DATE_MS ? null : timeZone;
}

export function spanOf({ startMs, endMs }: Recording): TimeSpan {
  return drawable([startMs, endMs]);
}

/** The index of the recording that holds a time, or else of the nearest. */
export function nearestRecording(recordings: readonly Recording[], timeMs: number): number {
  const distancesMs = recordings.map((recording) => Math.abs(clampTime(timeMs, spanOf(recording)) - timeMs));
  return distancesMs.indexOf(Math.min(...distancesMs));
}

/** What the address asks for: a period, or the surroundings of a moment. Else the stream's liveliest part. */
export function windowIn({ from, until, at }: Address, outline: StreamOutline, extent: TimeSpan): TimeSpan {
  const [fromMs, untilMs, atMs] = [from, until, at].map(Number);
  if (Number.isFinite(fromMs) && fromMs < untilMs) return windowAround(fromMs, 0, untilMs - fromMs, extent);
  const [timeMs, lengthMs] = Number.isFinite(atMs) ? [atMs, AROUND_A_MOMENT_MS] : [outline.liveliestMs, OPENING_MS];
  return windowAround(timeMs, 0.5, lengthMs, spanOf(outline.recordings[nearestRecording(outline.recordings, timeMs)]));
}
