/** Synthetic rides by bus and by car, which share their roads and their jams. */
import type { Range } from '../../server/core/random.ts';
import { RED_LIGHT_S, until } from './legs.ts';
import { type Handling, type Mover, scaleWithin } from './mover.ts';

interface RoadVehicle {
  readonly handling: Handling;
  readonly streetMps: number;
  readonly motorwayMps: number;
  /** The chance that a part of the way, of a few minutes, is on a motorway. */
  readonly motorwayChance: number;
  readonly turnChance: number;
  /** Infinite for a vehicle that serves no stops. */
  readonly stopSpacingM: number;
}

/** Stop-and-go traffic, or the queue at a junction. */
function crawl(mover: Mover, handling: Handling, metres: number): void {
  const { random } = mover;
  for (let leftM = metres; leftM > 0; ) {
    const stepM = scaleWithin(random, [10, 200]);
    const halts = random.chance(0.5);
    mover.go(handling, stepM, random.between(1.5, 7), halts ? 0 : 2);
    if (halts) mover.halt(scaleWithin(random, [2, 50]));
    leftM -= stepM;
  }
}

function driveStreets(mover: Mover, vehicle: RoadVehicle, seconds: number, congestion: number): void {
  const { random } = mover;
  const { handling, stopSpacingM } = vehicle;
  const streetMps = vehicle.streetMps * random.between(0.8, 1.2) * (1 - 0.35 * congestion);
  const blockM = scaleWithin(random, [200, 800]);
  const redChance = random.between(0.15, 0.45) + 0.25 * congestion;
  let toStopM = stopSpacingM * random.between(0.3, 1);
  for (const isUnderWay = until(mover, seconds); isUnderWay(); ) {
    const cruiseMps = streetMps * random.between(0.8, 1.2);
    let leftM = blockM * random.between(0.4, 1.6);
    for (; toStopM < leftM; toStopM = stopSpacingM * random.between(0.6, 1.4) * (random.chance(0.2) ? 2 : 1)) {
      mover.go(handling, toStopM, cruiseMps, 0);
      mover.halt(scaleWithin(random, [7, 50]));
      leftM -= toStopM;
    }
    toStopM -= leftM;
    const isRed = random.chance(redChance);
    const turns = random.chance(vehicle.turnChance);
    mover.go(
      handling,
      leftM,
      cruiseMps,
      isRed ? 0 : turns ? random.between(3, 6) : cruiseMps * random.between(0.5, 1.2),
    );
    if (isRed) mover.halt(random.within(RED_LIGHT_S) * random.between(0.4, 1));
    if (random.chance(0.4 * congestion)) crawl(mover, handling, scaleWithin(random, [20, 300]));
    if (turns) mover.turn();
  }
}

function driveMotorway(mover: Mover, vehicle: RoadVehicle, seconds: number, congestion: number): void {
  const { random } = mover;
  const handling = {
    ...vehicle.handling,
    wander: scaleWithin(random, [0.015, 0.15]) + 0.2 * congestion,
    bendM: scaleWithin(random, [700, 15_000]),
    cornerM: 70,
  };
  const rampChance = 0.25 * congestion;
  for (const isUnderWay = until(mover, seconds); isUnderWay(); ) {
    const cruiseMps = vehicle.motorwayMps * random.between(0.85, 1.1) * (1 - 0.8 * congestion * random.next());
    const isRamp = random.chance(rampChance);
    mover.isCovered = random.chance(0.02);
    mover.go(handling, scaleWithin(random, [400, 2500]), cruiseMps, isRamp ? random.between(8, 14) : cruiseMps);
    mover.isCovered = false;
    if (isRamp) mover.turn();
    if (!random.chance(0.5 * congestion)) continue;
    // A jam either stops and goes, or rolls along in waves.
    const jamM = scaleWithin(random, [100, 1500]);
    if (random.chance(0.4)) crawl(mover, handling, jamM);
    else mover.go({ ...handling, wander: 0.45, wanderS: 20 }, jamM, random.between(2, 9), 9);
  }
}

/** `traffic` is from 0 for empty roads to 1 for the worst. */
function drive(mover: Mover, vehicle: RoadVehicle, seconds: number, traffic: number): void {
  const { random } = mover;
  driveStreets(mover, vehicle, seconds * random.between(0.05, 0.2), traffic);
  for (const isUnderWay = until(mover, 0.7 * seconds); isUnderWay(); ) {
    const part = random.chance(vehicle.motorwayChance) ? driveMotorway : driveStreets;
    part(mover, vehicle, random.between(120, 420), Math.min(1, traffic * random.between(0.3, 1.5)));
  }
  driveStreets(mover, vehicle, seconds * random.between(0.03, 0.15), traffic);
  mover.go(vehicle.handling, 60, vehicle.streetMps, 0);
}

function roadHandling({ random }: Mover, accelerationMps2: Range): Handling {
  const mps2 = random.within(accelerationMps2);
  return {
    accelerationMps2: mps2,
    brakingMps2: mps2 * random.between(0.6, 1),
    wander: random.between(0.08, 0.28),
    wanderS: random.between(8, 25),
    bendM: scaleWithin(random, [250, 4000]),
    cornerM: 14,
  };
}

export function rideCar(mover: Mover, seconds: number): void {
  const { random } = mover;
  const handling = roadHandling(mover, [0.8, 2.2]);
  const leaveOrPark = (): void => {
    for (let turns = random.below(4); turns > 0; turns--) {
      mover.go(handling, scaleWithin(random, [20, 200]), random.between(2, 7), 2);
      mover.turn();
    }
  };
  mover.mode = 'car';
  leaveOrPark();
  const isOutOfTown = random.chance(0.15);
  const motorwayChance = isOutOfTown ? 1 : Math.max(0, random.between(-0.3, 1));
  drive(
    mover,
    {
      handling,
      streetMps: random.between(9, 18),
      motorwayMps: scaleWithin(random, isOutOfTown ? [24, 38] : [16, 30]),
      motorwayChance,
      turnChance: random.between(0.1, 0.4),
      stopSpacingM: Number.POSITIVE_INFINITY,
    },
    seconds,
    isOutOfTown ? 0.1 * random.next() : random.next() ** 1.3,
  );
  leaveOrPark();
}

export function rideBus(mover: Mover, seconds: number): void {
  const { random } = mover;
  const isExpress = random.chance(0.15);
  const vehicle = {
    handling: roadHandling(mover, [0.6, 1.4]),
    streetMps: random.between(8, 15),
    motorwayMps: random.within(isExpress ? [16, 27] : [12, 20]),
    motorwayChance: isExpress ? random.between(0.4, 0.9) : 0.12,
    turnChance: random.between(0.05, 0.22),
    stopSpacingM: scaleWithin(random, isExpress ? [600, 2000] : [280, 1100]),
  };
  mover.mode = 'bus';
  drive(mover, vehicle, seconds, random.next() ** 1.3);
}
