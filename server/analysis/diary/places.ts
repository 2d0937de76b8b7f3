import { DAY_MS, HOUR_MS, type TimeZone } from '../../core/time-zone.ts';
import { metresBetween } from '../distance.ts';
import type { Place, Stay } from './diary.ts';

type UnplacedStay = Omit<Stay, 'place'>;

/** Local hours. The night's end on the next day. */
const NIGHT = { from: 21, to: 30 };
const WORKING_DAY = { from: 9, to: 16 };
const MIN_PURPOSE_MS = HOUR_MS / 2;
const METRES_PER_DEGREE = 111_000;

/** For each stay, the longest stay near it that is not itself near a longer one. Unlike DBSCAN, this cannot chain. */
function leadersOf(stays: readonly UnplacedStay[], radiusM: number): UnplacedStay[] {
  const leadersInBand = new Map<number, UnplacedStay[]>();
  const leaderOf = new Map<UnplacedStay, UnplacedStay>();
  for (const stay of stays.toSorted((a, b) => b.endMs - b.startMs - (a.endMs - a.startMs))) {
    const band = Math.floor((stay.lat * METRES_PER_DEGREE) / radiusM);
    let leader = stay;
    let nearestM = radiusM;
    for (const other of [band - 1, band, band + 1].flatMap((near) => leadersInBand.get(near) ?? [])) {
      const distanceM = metresBetween(stay.lat, stay.lon, other.lat, other.lon);
      if (distanceM < nearestM) [leader, nearestM] = [other, distanceM];
    }
    leaderOf.set(stay, leader);
    if (leader === stay && !leadersInBand.get(band)?.push(stay)) leadersInBand.set(band, [stay]);
  }
  return stays.map((stay) => leaderOf.get(stay) as UnplacedStay);
}

function isWeekday(dayNumber: number): boolean {
  // 1 January 1970 was a Thursday.
  return (dayNumber + 3) % 7 < 5;
}

/** The number of the place with the most time within some local hours, if any has enough. */
function mostVisited(
  stays: readonly Stay[],
  zone: TimeZone,
  hours: typeof NIGHT,
  onDay: (day: number) => boolean,
): number | undefined {
  const msAtPlace = new Map<number, number>();
  for (const { startMs, endMs, place } of stays) {
    const [start, end] = [startMs, endMs].map((ms) => ms + zone.offsetMsAt(ms));
    for (let day = Math.floor(start / DAY_MS) - 1; day * DAY_MS < end; day++) {
      const ms =
        Math.min(end, day * DAY_MS + hours.to * HOUR_MS) - Math.max(start, day * DAY_MS + hours.from * HOUR_MS);
      if (ms > 0 && onDay(day)) msAtPlace.set(place, (msAtPlace.get(place) ?? 0) + ms);
    }
  }
  return [...msAtPlace].filter(([, ms]) => ms >= MIN_PURPOSE_MS).sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Groups stays into places. Home is where most nights pass, and work the other place with most weekday hours. */
export function findPlaces(
  unplaced: readonly UnplacedStay[],
  radiusM: number,
  zone: TimeZone,
): { stays: Stay[]; places: Place[] } {
  const leaders = leadersOf(unplaced, radiusM);
  const numbers = new Map([...new Set(leaders)].map((leader, index) => [leader, index + 1]));
  const stays = unplaced.map((stay, index) => ({ ...stay, place: numbers.get(leaders[index]) as number }));
  const home = mostVisited(stays, zone, NIGHT, () => true);
  const work = mostVisited(
    stays.filter(({ place }) => place !== home),
    zone,
    WORKING_DAY,
    isWeekday,
  );
  const places = Array.from(
    numbers,
    ([{ lat, lon }, place]): Place => ({
      lat,
      lon,
      purpose: place === home ? 'home' : place === work ? 'work' : null,
    }),
  );
  return { stays, places };
}
