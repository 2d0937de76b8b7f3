/** Synthetic movement, a second at a time, on no map: the model sees only speeds and turns, so it needs none. */
import type { Mode } from '../../server/analysis/diary/diary.ts';
import type { Random, Range } from '../../server/core/random.ts';

/** Where a traveller truly is during one second. */
export interface Moment {
  readonly eastM: number;
  readonly northM: number;
  readonly mps: number;
  readonly mode: Mode;
  readonly isCovered: boolean;
}

export interface Handling {
  readonly accelerationMps2: number;
  readonly brakingMps2: number;
  /** How far the speed wanders from the one aimed for, as a share of it, and how slowly. */
  readonly wander: number;
  readonly wanderS: number;
  /** The usual radius of the way's bends. */
  readonly bendM: number;
  readonly cornerM: number;
}

/** Uniform in the logarithm, for sizes that span orders of magnitude. */
export function scaleWithin(random: Random, [min, max]: Range): number {
  return min * (max / min) ** random.next();
}

/** The next value of a standard normal process whose correlation falls to 1/e in `memory` steps. */
export function drift(random: Random, value: number, memory: number): number {
  const kept = Math.exp(-1 / memory);
  return kept * value + Math.sqrt(1 - kept * kept) * random.normal();
}

const BEND_MEMORY_S = 10;

export class Mover {
  readonly moments: Moment[] = [];
  readonly random: Random;
  mode: Mode = 'walk';
  /** Under ground, or a roof that hides the sky. */
  isCovered = false;
  private eastM = 0;
  private northM = 0;
  private mps = 0;
  private heading = 0;
  private cornerLeft = 0;
  private pace = 0;
  private bend = 0;

  constructor(random: Random) {
    this.random = random;
  }

  /** Goes some way at about `cruiseMps`, and slows to `exitMps` by the end of it. */
  go(handling: Handling, metres: number, cruiseMps: number, exitMps: number): void {
    const { random } = this;
    const vigour = random.between(0.7, 1.3);
    for (let leftM = metres; leftM > 0; leftM -= this.mps) {
      this.pace = drift(random, this.pace, handling.wanderS);
      this.bend = drift(random, this.bend, BEND_MEMORY_S);
      const aimMps = cruiseMps * Math.max(0.2, 1 + handling.wander * this.pace);
      const brakingMps2 = vigour * handling.brakingMps2;
      // The pull of an engine fades with speed.
      const gainMps = Math.min((vigour * handling.accelerationMps2) / (1 + this.mps / 20), (aimMps - this.mps) / 3);
      const stoppableMps = Math.sqrt(exitMps ** 2 + 2 * brakingMps2 * Math.max(0, leftM - this.mps));
      this.mps = Math.max(0.2, Math.min(this.mps + Math.max(gainMps, -brakingMps2), stoppableMps));
      const turn = Math.sign(this.cornerLeft) * Math.min(Math.abs(this.cornerLeft), this.mps / handling.cornerM);
      this.cornerLeft -= turn;
      // Cubed, since ways are mostly straight, with a few real bends.
      this.heading += turn + (this.bend ** 3 * this.mps) / (3 * handling.bendM);
      this.record();
    }
  }

  /** The corner is taken in the first metres of the next stretch. */
  turn(): void {
    const { random } = this;
    this.cornerLeft = random.pick([-1, 1]) * (random.chance(0.65) ? Math.PI / 2 : random.between(0.3, 2.4));
  }

  halt(seconds: number): void {
    if (seconds > 0) this.mps = 0;
    for (let second = 0; second < seconds; second++) this.record();
  }

  private record(): void {
    const { mps, mode, isCovered } = this;
    this.eastM += mps * Math.sin(this.heading);
    this.northM += mps * Math.cos(this.heading);
    this.moments.push({ eastM: this.eastM, northM: this.northM, mps, mode, isCovered });
  }
}
