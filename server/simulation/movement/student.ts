import { Random, STREAM } from '../../core/random.ts';
import { getCity, type Place, placeOn, type Town } from '../city/city.ts';
import { distanceM } from '../city/plane.ts';
import type { TravelMode } from './kinematics.ts';

export interface Habits {
  readonly hasCar: boolean;
  readonly hasBike: boolean;
  readonly walkMps: number;
  readonly bikeMps: number;
  readonly strideM: number;
}

export interface Student {
  readonly habits: Habits;
  readonly seed: number;
  readonly index: number;
  readonly town: Town;
  readonly schoolTown: Town;
  readonly home: Place;
  readonly school: Place;
  readonly commuteMode: TravelMode;
}

const TRAVEL_MODES: readonly TravelMode[] = ['walk', 'bike', 'bus', 'car', 'rail'];

export function chooseMode(habits: Habits, from: Place, to: Place, random: Random): TravelMode {
  const km = distanceM(from, to) / 1000;
  if (km < 0.5) return 'walk';
  const stationKm = distanceM(from.platform, to.platform) / 1000;
  const accessKm = (distanceM(from, from.platform) + distanceM(to, to.platform)) / 1000;
  const weights: Record<TravelMode, number> = {
    walk: km < 2 ? 3 / km ** 2 : 0,
    bike: habits.hasBike && km < 7 ? 5 : 0,
    bus: km < 10 ? 2 : 20 / km,
    car: habits.hasCar ? 2.5 + km / 2 : 0.1,
    rail: stationKm > 1.5 && accessKm < km ? km / (1.5 + accessKm) : 0,
  };
  return random.weighted(TRAVEL_MODES, (mode) => weights[mode]);
}

/** A student depends on the seed and the index alone, whatever the size of the cohort. */
export function createStudent(seed: number, index: number): Student {
  const { towns, railway } = getCity();
  const random = new Random(STREAM.student, seed, index);
  const town = random.pick(towns);
  const schoolTown = random.weighted(towns, (other) => Math.exp(-distanceM(town, other) / 6000));
  const home = placeOn(random.pick(town.plots), railway, random);
  const school = random.pick(schoolTown.schools);
  const habits = {
    hasCar: random.chance(0.3),
    hasBike: random.chance(0.25),
    walkMps: random.between(1.05, 1.55),
    bikeMps: random.between(3.3, 5.5),
    strideM: random.between(0.62, 0.78),
  };
  return {
    habits,
    seed,
    index,
    town,
    schoolTown,
    home,
    school,
    commuteMode: chooseMode(habits, home, school, random),
  };
}
