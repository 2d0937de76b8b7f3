/** How far a participant went, how widely, and how much of it was seen. */

import { DAY_MS, type TimeZone } from '../../core/time-zone.ts';
import type { Diary, Episode, Leg, Position, Stay } from '../diary/diary.ts';
import { metresBetween, RADIANS_PER_DEGREE } from '../distance.ts';

export interface Mobility {
  readonly distanceM: number;
  /** The root mean square distance from the centre of where the time was spent. Null if no time was. */
  readonly radiusOfGyrationM: number | null;
  /** The time in stays and legs. The rest is gaps. */
  readonly trackedMs: number;
  /** The length of the days in question. */
  readonly spanMs: number;
}

/** The part of a stay or leg that falls on one local day. */
export interface DayPart {
  readonly episode: Stay | Leg;
  readonly ms: number;
  readonly share: number;
}

function dayStartMs(day: number, zone: TimeZone): number {
  return zone.firstInstant(day * DAY_MS);
}

/** The stays and legs cut at local midnights, by day number, in order. Days with neither are left out. */
export function partsByDay({ stays, legs }: Diary, zone: TimeZone): Map<number, DayPart[]> {
  const days = new Map<number, DayPart[]>();
  for (const episode of [...stays, ...legs].sort((a: Episode, b: Episode) => a.startMs - b.startMs)) {
    const { startMs, endMs } = episode;
    for (let day = zone.dayNumberOf(startMs); day <= zone.dayNumberOf(Math.max(startMs, endMs - 1)); day++) {
      const ms = Math.min(endMs, dayStartMs(day + 1, zone)) - Math.max(startMs, dayStartMs(day, zone));
      const part = { episode, ms, share: endMs === startMs ? 1 : ms / (endMs - startMs) };
      if (!days.get(day)?.push(part)) days.set(day, [part]);
    }
  }
  return days;
}

/** Through the earth, not over degrees, so that it is right at the antimeridian. */
function centreOf(visits: readonly (Position & { ms: number })[]): Position {
  let [x, y, z] = [0, 0, 0];
  for (const { lat, lon, ms } of visits) {
    const inPlane = ms * Math.cos(lat * RADIANS_PER_DEGREE);
    x += inPlane * Math.cos(lon * RADIANS_PER_DEGREE);
    y += inPlane * Math.sin(lon * RADIANS_PER_DEGREE);
    z += ms * Math.sin(lat * RADIANS_PER_DEGREE);
  }
  return { lat: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE, lon: Math.atan2(y, x) / RADIANS_PER_DEGREE };
}

/** Over the days from `firstDay` to `lastDay`, to which `parts` belong. A leg's time counts half at each end. */
export function mobilityOf(parts: readonly DayPart[], firstDay: number, lastDay: number, zone: TimeZone): Mobility {
  const visits = parts.flatMap(({ episode, ms }) =>
    'from' in episode
      ? [episode.from, episode.to].map(({ lat, lon }) => ({ lat, lon, ms: ms / 2 }))
      : { lat: episode.lat, lon: episode.lon, ms },
  );
  const trackedMs = parts.reduce((sum, { ms }) => sum + ms, 0);
  const centre = centreOf(visits);
  const spread = visits.reduce(
    (sum, { lat, lon, ms }) => sum + ms * metresBetween(centre.lat, centre.lon, lat, lon) ** 2,
    0,
  );
  return {
    distanceM: parts.reduce((sum, { episode, share }) => sum + ('from' in episode ? share * episode.distanceM : 0), 0),
    radiusOfGyrationM: trackedMs === 0 ? null : Math.sqrt(spread / trackedMs),
    trackedMs,
    spanMs: dayStartMs(lastDay + 1, zone) - dayStartMs(firstDay, zone),
  };
}
