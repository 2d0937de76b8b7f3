/** Motion that agrees with a synthetic student's track. */

import { Random, type Range, STREAM } from '../../core/random.ts';
import { sumBy } from '../../core/sum.ts';
import { DAY_S, FIRST_MIDNIGHT_EPOCH_S, MINUTE_S } from '../calendar.ts';
import { FIRST_PARTICIPANT_ID } from '../cohort.ts';
import { planDay } from '../movement/day-plan.ts';
import type { Itinerary, Segment, TrueMode } from '../movement/itinerary.ts';
import { createStudent } from '../movement/student.ts';
import type { Activity } from './activities.ts';
import type { MotionUser } from './motion-csv.ts';
import type { Bout } from './simulate-motion.ts';

const RATE_HZ = 25;
const RECORDED_TRIPS = 2;
/** A shorter halt is a wait within a trip. */
const LEAST_STAY_S = 15 * MINUTE_S;

const ACTIVITY_OF_MODE: Record<TrueMode, Activity> = {
  stay: 'Standing',
  walk: 'Walking',
  bike: 'Cycling',
  bus: 'Riding',
  car: 'Riding',
  rail: 'Riding',
};

/** What happens on the spot, too close for a track to show. Two of these fit into any stay. */
type Routine = readonly (readonly [Activity, seconds: Range])[];
const LEAVING: Routine = [
  ['Sitting', [60, 120]],
  ['Standing', [20, 50]],
  ['Downstairs', [40, 70]],
];
const ARRIVING: Routine = [
  ['Jogging', [50, 100]],
  ['Standing', [20, 50]],
  ['Upstairs', [40, 70]],
  ['Sitting', [100, 200]],
];

function tripsOf({ segments }: Itinerary): Segment[][] {
  const trips: Segment[][] = [[]];
  for (const segment of segments) {
    if (segment.mode === 'stay' && segment.endS - segment.startS >= LEAST_STAY_S) trips.push([]);
    else trips[trips.length - 1].push(segment);
  }
  return trips.filter((trip) => trip.length > 0);
}

function boutsOf(trip: readonly Segment[]): Bout[] {
  const bouts: { activity: Activity; durationS: number }[] = [];
  for (const { mode, from, to, startS, endS } of trip) {
    const isAtLights = from === to && (mode === 'walk' || mode === 'bike');
    const activity = isAtLights ? 'Standing' : ACTIVITY_OF_MODE[mode];
    const last = bouts.at(-1);
    if (last?.activity === activity) last.durationS += endS - startS;
    else bouts.push({ activity, durationS: endS - startS });
  }
  return bouts;
}

/** Recordings of a student's first trips of a day. */
export function studentMotion(seed: number, index: number, day: number): MotionUser[] {
  const trips = tripsOf(planDay(createStudent(seed, index), day));
  const random = new Random(STREAM.pastimes, seed, index);
  const draw = (routine: Routine): Bout[] =>
    routine.map(([activity, seconds]) => ({ activity, durationS: random.within(seconds) }));
  return trips.slice(0, RECORDED_TRIPS).map((trip) => {
    const leaving = draw(LEAVING);
    const startS = trip[0].startS - sumBy(leaving, ({ durationS }) => durationS);
    return {
      seed,
      index,
      user: String(FIRST_PARTICIPANT_ID + index),
      rateHz: RATE_HZ,
      startMs: Math.round(FIRST_MIDNIGHT_EPOCH_S + day * DAY_S + startS) * 1000,
      bouts: [...leaving, ...boutsOf(trip), ...draw(ARRIVING)],
    };
  });
}
