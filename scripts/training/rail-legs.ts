/** Synthetic rides on rails, with the walks through their stations. */
import { until, walk } from './legs.ts';
import { type Mover, scaleWithin } from './mover.ts';

const TRAINS = [
  {
    name: 'tram',
    share: 0.06,
    spacingM: [350, 900],
    topMps: [9, 17],
    dwellS: [15, 45],
    bendM: [400, 2000],
    coveredChance: 0.1,
    lasts: 0.7,
  },
  {
    name: 'metro',
    share: 0.6,
    spacingM: [800, 2800],
    topMps: [14, 24],
    dwellS: [15, 55],
    bendM: [600, 5000],
    coveredChance: 0.4,
    lasts: 1,
  },
  {
    name: 'suburban',
    share: 0.18,
    spacingM: [2000, 8000],
    topMps: [20, 38],
    dwellS: [30, 100],
    bendM: [2000, 8000],
    coveredChance: 0.1,
    lasts: 1.3,
  },
  {
    name: 'intercity',
    share: 0.11,
    spacingM: [15_000, 70_000],
    topMps: [20, 48],
    dwellS: [60, 280],
    bendM: [2500, 12_000],
    coveredChance: 0,
    lasts: 2.5,
  },
  {
    name: 'high-speed',
    share: 0.05,
    spacingM: [30_000, 120_000],
    topMps: [50, 120],
    dwellS: [60, 200],
    bendM: [8000, 30_000],
    coveredChance: 0,
    lasts: 2,
  },
] as const;

export function rideTrain(mover: Mover, seconds: number): void {
  const { random } = mover;
  const train = random.weighted(TRAINS, ({ share }) => share);
  const spacingM = scaleWithin(random, train.spacingM);
  const topMps = random.within(train.topMps);
  const mps2 = random.within(spacingM > 10_000 ? [0.25, 0.7] : [0.7, 1.5]);
  const handling = {
    accelerationMps2: mps2,
    brakingMps2: mps2 * random.between(0.6, 0.9),
    wander: random.between(0.02, 0.1),
    wanderS: 50,
    bendM: scaleWithin(random, train.bendM),
    cornerM: 300,
  };
  mover.isCovered = random.chance(train.coveredChance);
  walk(mover, random.between(10, 90));
  mover.halt(random.between(10, 280));
  mover.mode = 'rail';
  for (const isUnderWay = until(mover, train.lasts * seconds); isUnderWay(); ) {
    // A long run between stations has its speed limits and signals.
    const parts = Math.ceil(spacingM / 6000);
    for (let part = parts; part > 0; part--) {
      const cruiseMps =
        topMps * (random.chance(parts > 1 ? 0.15 : 0.05) ? random.between(0.35, 0.8) : random.between(0.85, 1.05));
      mover.go(handling, (spacingM / parts) * random.between(0.6, 1.4), cruiseMps, part > 1 ? cruiseMps : 0);
    }
    if (isUnderWay()) mover.halt(random.within(train.dwellS));
    if (random.chance(0.15)) mover.isCovered = random.chance(train.coveredChance);
  }
  walk(mover, random.between(20, 120));
  mover.isCovered = false;
}
