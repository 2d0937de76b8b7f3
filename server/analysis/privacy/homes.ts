import { HOUR_MS, type TimeZone } from '../../core/time-zone.ts';
import type { Diary, Position } from '../diary/diary.ts';
import { metresBetween } from '../distance.ts';

/** Where a participant is at this local time is where they sleep. */
const DEAD_OF_NIGHT_MS = 3 * HOUR_MS;
const SAME_SPOT_M = 150;

interface Sighting {
  readonly position: Position;
  readonly night: number;
}

function isSameSpot(a: Position, b: Position): boolean {
  return metresBetween(a.lat, a.lon, b.lat, b.lon) <= SAME_SPOT_M;
}

/** Where a device was last seen before a night without positions, and first seen after it. The track's ends count too. */
function sightingsAroundNights({ stays, places, legs }: Diary, nightOf: (ms: number) => number): Sighting[] {
  const episodes = [
    ...stays.map(({ startMs, endMs, place }) => ({ startMs, endMs, from: places[place - 1], to: places[place - 1] })),
    ...legs,
  ].sort((a, b) => a.startMs - b.startMs || a.endMs - b.endMs);
  return episodes.flatMap(({ startMs, endMs, from, to }, index) => {
    const [first, last] = [nightOf(startMs), nightOf(endMs)];
    const isFirst = index === 0 || nightOf(episodes[index - 1].endMs) < first;
    const isLast = index === episodes.length - 1 || nightOf(episodes[index + 1].startMs) > last;
    return [
      ...(isFirst ? [{ position: from, night: first }] : []),
      ...(isLast ? [{ position: to, night: last + 1 }] : []),
    ];
  });
}

/**
 * All that may be a home: the diary's, each other place where a night was spent, and each spot where the track breaks
 * off or resumes around two nights or more. A place of the diary is given as that very object.
 */
export function findHomes(diary: Diary, zone: TimeZone): Position[] {
  const nightOf = (ms: number): number => zone.dayNumberOf(ms - DEAD_OF_NIGHT_MS);
  const sleptAt = diary.stays.filter(({ startMs, endMs }) => nightOf(startMs) < nightOf(endMs));
  const homes = new Set<Position>([
    ...diary.places.filter(({ purpose }) => purpose === 'home'),
    ...sleptAt.map(({ place }) => diary.places[place - 1]),
  ]);
  const sightings = sightingsAroundNights(diary, nightOf);
  for (const { position, night } of sightings) {
    if ([...homes].some((home) => isSameSpot(home, position))) continue;
    if (sightings.some((other) => other.night !== night && isSameSpot(other.position, position))) homes.add(position);
  }
  return [...homes];
}
