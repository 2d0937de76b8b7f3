/** A synthetic device, drawn at random: from a survey-grade logger to a phone that goes by Wi-Fi. */
import { MODES } from '../../server/analysis/diary/diary.ts';
import type { Random } from '../../server/core/random.ts';
import { latitudeOf, longitudeOf } from '../../server/simulation/city/plane.ts';
import type { LabelledPoint } from './labelled-track.ts';
import { drift, type Moment, scaleWithin } from './mover.ts';

const INTERVALS_S = [1, 1, 2, 2, 3, 5, 5, 5, 10, 15, 20, 30, 30, 60, 120];

interface Receiver {
  readonly intervalS: number;
  /** How much the interval varies, as a share of it. */
  readonly irregularity: number;
  /** It records only once it has moved this far. */
  readonly minMoveM: number;
  /** A slow error and a quick one, along each axis. */
  readonly driftM: number;
  readonly driftS: number;
  readonly scatterM: number;
  /** The error of its time stamps, which shows as a false change of speed. */
  readonly lagS: number;
  /** The chance that a fix is several times further off than usual. */
  readonly glitchChance: number;
  /** How many times greater its errors are inside a train, whose body and windows screen the sky. */
  readonly screening: number;
  readonly holdsStill: boolean;
  readonly outagesPerHour: number;
  /** Under cover it goes by Wi-Fi and masts, where others fall silent. */
  readonly hasNetwork: boolean;
  readonly hasPedometer: boolean;
}

function drawReceiver(random: Random): Receiver {
  const intervalS = random.pick(INTERVALS_S);
  const isCoarse = intervalS >= 10 && random.chance(0.3);
  return {
    intervalS,
    irregularity: random.chance(0.3) ? random.between(0.1, 0.8) : 0,
    minMoveM: random.chance(0.2) ? scaleWithin(random, [2, 25]) : 0,
    driftM: scaleWithin(random, isCoarse ? [8, 30] : [2, 16]),
    driftS: scaleWithin(random, [30, 300]),
    scatterM: scaleWithin(random, isCoarse ? [5, 25] : [0.2, 5]),
    lagS: random.chance(0.55) ? scaleWithin(random, [0.08, 0.8]) : 0,
    glitchChance: scaleWithin(random, [0.003, 0.06]),
    screening: scaleWithin(random, [1, 5]),
    holdsStill: random.chance(0.4),
    outagesPerHour: scaleWithin(random, [0.3, 10]),
    hasNetwork: isCoarse || random.chance(0.15),
    hasPedometer: random.chance(0.35),
  };
}

/** The running step count at each moment. Pedalling and jolts count a little, and on some devices a lot. */
function stepTotals(moments: readonly Moment[], random: Random): number[] {
  const strideM = random.between(0.55, 0.85);
  const jolts = scaleWithin(random, [0.003, 0.15]);
  const strayPerS = { walk: 0.02, bike: scaleWithin(random, [0.05, 1.6]), bus: jolts, car: jolts / 2, rail: jolts / 2 };
  let total = 0;
  return moments.map(({ mode, mps }) => {
    total += mode === 'walk' && mps > 0 ? mps / strideM : 4 * +random.chance(strayPerS[mode] / 4);
    return Math.floor(total);
  });
}

/** The device's error at each moment. It is greater at low speed, where echoes do not average out, and in spells. */
function errorsM(moments: readonly Moment[], receiver: Receiver, random: Random): number[] {
  let slow = 0;
  let surroundings = 0;
  let smoothedM = 0;
  return moments.map(({ mps, mode }) => {
    surroundings = drift(random, surroundings, 120);
    const unrest = Math.exp(surroundings) * (mps < 2 ? 1 : 0.5);
    if (mps > 0 || !receiver.holdsStill) slow = drift(random, slow, receiver.driftS / unrest);
    smoothedM += (slow * receiver.driftM * (mode === 'rail' ? receiver.screening : 1) - smoothedM) / 4;
    return smoothedM;
  });
}

/** What a new random device records of the moments, which are a second apart from `startMs` on. */
export function record(moments: readonly Moment[], startMs: number, random: Random): LabelledPoint[] {
  const receiver = drawReceiver(random);
  const steps = receiver.hasPedometer ? stepTotals(moments, random) : [];
  const [eastErrors, northErrors] = [errorsM(moments, receiver, random), errorsM(moments, receiver, random)];
  const points: LabelledPoint[] = [];
  let last = { eastM: Number.POSITIVE_INFINITY, northM: 0 };
  let blindUntil = 0;
  for (let second = 1, due = 1; second < moments.length; second++) {
    const moment = moments[second];
    if (random.chance(receiver.outagesPerHour / 3600)) blindUntil = second + scaleWithin(random, [5, 240]);
    // A receiver takes a while to find the sky again.
    if (moments[second - 1].isCovered && !moment.isCovered) blindUntil = second + scaleWithin(random, [3, 90]);
    if (second < due || second < blindUntil) continue;
    due = second + Math.round(receiver.intervalS * Math.exp(receiver.irregularity * random.normal()));
    const isLost = moment.isCovered && !random.chance(moment.mps > 2 ? 0 : receiver.hasNetwork ? 0.7 : 0.01);
    if (isLost) continue;

    const isHeld = moment.mps === 0 && receiver.holdsStill && !moment.isCovered;
    const scatterM = moment.isCovered
      ? 30
      : isHeld
        ? 0
        : receiver.scatterM * (random.chance(receiver.glitchChance) ? 6 : 1);
    const lagS = receiver.lagS * random.normal();
    const along = (axis: 'eastM' | 'northM', errorM: number): number =>
      moment[axis] + lagS * (moment[axis] - moments[second - 1][axis]) + errorM + scatterM * random.normal();
    const fix = { eastM: along('eastM', eastErrors[second]), northM: along('northM', northErrors[second]) };
    if (Math.hypot(fix.eastM - last.eastM, fix.northM - last.northM) < receiver.minMoveM) continue;
    last = fix;
    points.push({
      timeMs: startMs + 1000 * second,
      lat: latitudeOf(fix.northM),
      lon: longitudeOf(fix.eastM),
      accuracy: Number.NaN,
      steps: steps[second] ?? Number.NaN,
      label: MODES.indexOf(moment.mode),
    });
  }
  return points;
}
