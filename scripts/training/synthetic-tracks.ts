import { MODES, type Mode } from '../../server/analysis/diary/diary.ts';
import { Random } from '../../server/core/random.ts';
import { TRUE_MODES } from '../../server/simulation/movement/itinerary.ts';
import { simulateTrack } from '../../server/simulation/track.ts';
import type { LabelledTrack } from './labelled-track.ts';
import { cycle, walk } from './legs.ts';
import { Mover, scaleWithin } from './mover.ts';
import { rideTrain } from './rail-legs.ts';
import { record } from './receiver.ts';
import { rideBus, rideCar } from './road-legs.ts';

const LEGS = { walk, bike: cycle, bus: rideBus, car: rideCar, rail: rideTrain };

/** The main legs of a journey, and how common it is. */
const JOURNEYS: readonly (readonly [legs: readonly Mode[], share: number])[] = [
  [['walk'], 20],
  [['bike'], 18],
  [['car'], 27],
  [['bus'], 18],
  [['bus', 'bus'], 4],
  [['rail'], 12],
  [['rail', 'rail'], 3],
  [['bus', 'rail'], 2],
  [['rail', 'bus'], 2],
  [['bike', 'rail'], 1],
  [['rail', 'bike'], 1],
  [['car', 'rail'], 1],
  [['rail', 'car'], 1],
];

function travel(mover: Mover, legs: readonly Mode[]): void {
  const { random } = mover;
  const walkToOrFrom = (mode: Mode): void => {
    const isPublic = mode === 'bus' || mode === 'rail';
    if (random.chance(isPublic ? 0.9 : 0.5)) walk(mover, scaleWithin(random, isPublic ? [60, 700] : [20, 300]));
  };
  for (const mode of legs) {
    walkToOrFrom(mode);
    mover.mode = 'walk';
    mover.halt(scaleWithin(random, mode === 'bus' ? [20, 600] : [5, 90]));
    LEGS[mode](mover, scaleWithin(random, mode === 'walk' || mode === 'bike' ? [240, 2400] : [300, 3000]));
    mover.halt(3);
  }
  walkToOrFrom(legs[legs.length - 1]);
}

/** One or two synthetic journeys with a stay between them, as one random device records them. */
export function syntheticOuting(seed: number): LabelledTrack {
  const random = new Random(seed);
  const mover = new Mover(random);
  const [legs] = random.weighted(JOURNEYS, ([, share]) => share);
  travel(mover, legs);
  if (random.chance(0.3)) {
    mover.mode = 'walk';
    mover.halt(scaleWithin(random, [120, 1200]));
    travel(mover, legs.toReversed());
  }
  return record(mover.moments, 0, random);
}

/** A student of the synthetic cohort, whose wearable goes by Wi-Fi and counts steps. */
export function syntheticStudent(seed: number, index: number, days: number): LabelledTrack {
  const labels = TRUE_MODES.map((mode) => MODES.indexOf(mode === 'stay' ? 'walk' : mode));
  return [...simulateTrack({ seed, index, days })].flatMap(({ epochS, lat, lon, accuracyM, steps, mode }) =>
    Array.from(epochS, (seconds, at) => ({
      timeMs: 1000 * seconds,
      lat: lat[at],
      lon: lon[at],
      accuracy: accuracyM[at],
      steps: steps[at],
      label: labels[mode[at]],
    })),
  );
}
