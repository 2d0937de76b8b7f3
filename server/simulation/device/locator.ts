import type { Random } from '../../core/random.ts';
import type { Point } from '../city/plane.ts';
import type { TrueMode } from '../movement/itinerary.ts';
import type { DeviceSettings } from './settings.ts';

export interface Fix extends Point {
  /** The device's own estimate of its error. It does not notice jumps. */
  readonly accuracyM: number;
}

/** Turns true positions, given in time order, into the positions a device reports. */
export class Locator {
  private readonly device: DeviceSettings;
  private readonly random: Random;
  private readonly noiseM: number;
  private errorEastM = 0;
  private errorNorthM = 0;
  private last?: { readonly truth: Point; readonly fix: Fix; readonly timeS: number };

  constructor(device: DeviceSettings, random: Random) {
    this.device = device;
    this.random = random;
    this.noiseM = random.within(device.noiseM);
  }

  locate(truth: Point, mode: TrueMode, timeS: number): Fix | undefined {
    const { device, random, last } = this;
    if (random.chance(mode === 'rail' ? device.noFixOnTrainChance : device.noFixChance)) return undefined;
    const isRepeat = last?.truth.x === truth.x && last.truth.y === truth.y && random.chance(device.repeatChance);
    const fix = isRepeat ? last.fix : this.freshFix(truth, timeS);
    if (!random.chance(device.jumpChance)) return fix;
    const bearing = random.between(0, 2 * Math.PI);
    const jumpM = random.within(device.jumpM);
    return { x: fix.x + jumpM * Math.sin(bearing), y: fix.y + jumpM * Math.cos(bearing), accuracyM: fix.accuracyM };
  }

  /** The error is a first-order Gauss-Markov process, so its spread is the same at any sampling interval. */
  private freshFix(truth: Point, timeS: number): Fix {
    const { random, noiseM, last } = this;
    const kept = last ? Math.exp((last.timeS - timeS) / this.device.noiseMemoryS) : 0;
    const freshM = noiseM * Math.sqrt(1 - kept * kept);
    this.errorEastM = kept * this.errorEastM + freshM * random.normal();
    this.errorNorthM = kept * this.errorNorthM + freshM * random.normal();
    const accuracyM = noiseM * random.between(1.1, 2.6);
    const fix = { x: truth.x + this.errorEastM, y: truth.y + this.errorNorthM, accuracyM };
    this.last = { truth, fix, timeS };
    return fix;
  }
}
