/** Synthetic walks and bike rides. All legs draw their settings from wide ranges, so as not to teach one town's ways. */
import type { Range } from '../../server/core/random.ts';
import { type Mover, scaleWithin } from './mover.ts';

export const RED_LIGHT_S: Range = [5, 100];

/** Tells whether so many seconds have not yet passed. */
export function until(mover: Mover, seconds: number): () => boolean {
  const end = mover.moments.length + seconds;
  return () => mover.moments.length < end;
}

export function walk(mover: Mover, seconds: number): void {
  const { random } = mover;
  const isStroll = random.chance(0.25);
  const paceMps = random.within(isStroll ? [0.5, 1.2] : [1, 1.75]);
  const handling = {
    accelerationMps2: 1,
    brakingMps2: 1,
    wander: random.between(0.05, 0.25),
    wanderS: 20,
    bendM: scaleWithin(random, [20, 200]),
    cornerM: 2,
  };
  mover.mode = 'walk';
  for (const isUnderWay = until(mover, seconds); isUnderWay(); ) {
    mover.go(handling, Math.min(seconds, scaleWithin(random, isStroll ? [10, 150] : [30, 300])), paceMps, paceMps);
    if (random.chance(isStroll ? 0.5 : 0.2)) mover.halt(scaleWithin(random, [5, isStroll ? 200 : 80]));
    if (random.chance(0.6)) mover.turn();
  }
}

export function cycle(mover: Mover, seconds: number): void {
  const { random } = mover;
  const paceMps = random.within(random.chance(0.75) ? [2.3, 5] : [4.5, 7.5]);
  const handling = {
    accelerationMps2: random.between(0.3, 0.8),
    brakingMps2: random.between(0.4, 1),
    wander: random.between(0.06, 0.22),
    wanderS: 25,
    bendM: scaleWithin(random, [60, 1000]),
    cornerM: 6,
  };
  const redChance = random.between(0.03, 0.4);
  mover.mode = 'bike';
  for (const isUnderWay = until(mover, seconds); isUnderWay(); ) {
    const isRed = random.chance(redChance);
    const turns = random.chance(0.35);
    const cruiseMps = paceMps * random.between(0.8, 1.15);
    mover.go(
      handling,
      scaleWithin(random, [80, 700]),
      cruiseMps,
      isRed ? 0 : cruiseMps * random.between(turns ? 0.4 : 0.6, 1),
    );
    if (isRed) mover.halt(scaleWithin(random, RED_LIGHT_S));
    if (turns) mover.turn();
  }
}
