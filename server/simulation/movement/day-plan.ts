import { Random, STREAM } from '../../core/random.ts';
import { DAY_S, HOUR_S, isWeekend, MINUTE_S } from '../calendar.ts';
import { getCity, type Place } from '../city/city.ts';
import { distanceM } from '../city/plane.ts';
import { Itinerary } from './itinerary.ts';
import type { TravelMode } from './kinematics.ts';
import type { Traveller } from './legs.ts';
import { chooseMode, type Student } from './student.ts';
import { makeTrip } from './trip.ts';

const SCHOOL_START_S = 7.5 * HOUR_S;
const LATEST_OUTING_START_S = 19.5 * HOUR_S;
/** Rough door-to-door speeds as the crow flies, from which a student judges when to leave. */
const EXPECTED_MPS: Record<TravelMode, number> = { walk: 0.9, bike: 2.8, bus: 3, car: 7.5, rail: 4.8 };

/** A bike that leaves home has to come back, so it is used for all of a tour or for none of it. */
function onwardMode(student: Student, arrivedBy: TravelMode, from: Place, to: Place, random: Random): TravelMode {
  return arrivedBy === 'bike' ? 'bike' : chooseMode({ ...student.habits, hasBike: false }, from, to, random);
}

function goHome(traveller: Traveller, student: Student, from: Place, cameBy: TravelMode): void {
  const { random } = traveller;
  const isSameWayBack = random.chance(cameBy === 'car' ? 0.5 : 0.85);
  const mode = isSameWayBack ? cameBy : onwardMode(student, cameBy, from, student.home, random);
  makeTrip(traveller, mode, from, student.home, true);
}

function attendSchool(traveller: Traveller, student: Student): void {
  const { itinerary, random } = traveller;
  const { home, school } = student;
  const mode = random.chance(0.85) ? student.commuteMode : chooseMode(student.habits, home, school, random);
  itinerary.stayUntil(
    SCHOOL_START_S - distanceM(home, school) / EXPECTED_MPS[mode] - random.between(10, 25) * MINUTE_S,
  );
  makeTrip(traveller, mode, home, school, false);
  itinerary.stayUntil((random.chance(0.35) ? random.between(16, 17.5) : random.between(13.5, 14.5)) * HOUR_S);
  if (random.chance(0.55)) {
    goHome(traveller, student, school, mode);
    return;
  }
  const nearby = [student.town.venues, student.schoolTown.venues];
  const venue = random.pick(random.pick(mode === 'bike' ? nearby : [...nearby, getCity().attractions]));
  makeTrip(traveller, onwardMode(student, mode, school, venue, random), school, venue, false);
  itinerary.halt('stay', random.between(25, 110) * MINUTE_S);
  makeTrip(traveller, onwardMode(student, mode, venue, home, random), venue, home, true);
}

function goOut(traveller: Traveller, student: Student, leaveS: number, venues: readonly Place[]): void {
  const { itinerary, random } = traveller;
  const startS = Math.max(leaveS, itinerary.nowS + 30 * MINUTE_S);
  if (startS > LATEST_OUTING_START_S) return;
  itinerary.stayUntil(startS);
  const venue = random.pick(venues);
  const mode = chooseMode(student.habits, student.home, venue, random);
  makeTrip(traveller, mode, student.home, venue, false);
  itinerary.halt('stay', random.between(40, startS < 15 * HOUR_S ? 220 : 100) * MINUTE_S);
  goHome(traveller, student, venue, mode);
}

/** The true movement of one day, from midnight at home to midnight at home. Day 0 is a Monday. */
export function planDay(student: Student, day: number): Itinerary {
  const random = new Random(STREAM.plan, student.seed, student.index, day);
  const itinerary = new Itinerary(student.home);
  const traveller = { itinerary, habits: student.habits, random };
  if (!isWeekend(day)) attendSchool(traveller, student);
  else if (random.chance(0.85)) {
    const { attractions, towns } = getCity();
    const venues = random.chance(0.6) ? attractions : random.pick(towns).venues;
    goOut(traveller, student, random.between(8.5, 13) * HOUR_S, venues);
  }
  if (random.chance(0.3)) goOut(traveller, student, random.between(17.5, 19.5) * HOUR_S, student.town.venues);
  itinerary.stayUntil(DAY_S);
  return itinerary;
}
