import { lengthOf, type TimeSpan } from './time-window.ts';

const SPEEDS = [1, 5, 20, 60, 300, 1200, 3600, 21_600];
/** However long a skip is, it takes no more real time than this. */
const SKIP_MS = 700;

/** Those multiples of real time at which the extent lasts long enough to be watched. */
export function speedsFor(extent: TimeSpan): number[] {
  return SPEEDS.filter((speed) => speed === 1 || lengthOf(extent) / speed >= 5000);
}

/** The slowest speed that plays all that is not skipped within a minute. */
export function usualSpeed(extent: TimeSpan, skips: readonly TimeSpan[]): number {
  const playedMs = skips.reduce((restMs, skip) => restMs - lengthOf(skip), lengthOf(extent));
  return speedsFor(extent).reduceRight((chosen, speed) => (playedMs / speed <= 60_000 ? speed : chosen));
}

/** The time after `realMs` of playing. It halts at the edges of skips, so that their haste never spills over. */
export function advanced(timeMs: number, realMs: number, speed: number, skips: readonly TimeSpan[]): number {
  const worthwhile = skips.filter((skip) => lengthOf(skip) / SKIP_MS > speed);
  const skip = worthwhile.find(([fromMs, untilMs]) => fromMs <= timeMs && timeMs < untilMs);
  if (skip) return Math.min(skip[1], timeMs + (realMs * lengthOf(skip)) / SKIP_MS);
  return worthwhile.reduce(
    (nextMs, [fromMs]) => (fromMs > timeMs ? Math.min(nextMs, fromMs) : nextMs),
    timeMs + realMs * speed,
  );
}
