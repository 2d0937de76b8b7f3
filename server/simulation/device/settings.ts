import type { Range } from '../../core/random.ts';
import { HOUR_S, MINUTE_S } from '../calendar.ts';

export interface SleepSettings {
  /** The time of day in which the device runs while it lies still. Movement wakes it at any hour. */
  readonly dayS: Range;
  /** How long it keeps sampling while still, before it naps. */
  readonly awakeS: Range;
  readonly napS: Range;
}

export interface DeviceSettings {
  /** Seconds between points, drawn from one of these ranges and rounded down. At least 1. */
  readonly intervals: readonly { readonly share: number; readonly seconds: Range }[];
  /** Without this the device samples round the clock. */
  readonly sleep?: SleepSettings;
  /** Spells with no points at all. */
  readonly gapsPerHour: number;
  readonly gapS: Range;
  /** Standard deviation of the position error along each axis. Each device draws its own from the range. */
  readonly noiseM: Range;
  /** The time in which the error's correlation falls to 1/e. */
  readonly noiseMemoryS: number;
  /** Chance that a device that has not moved repeats its last coordinates exactly. */
  readonly repeatChance: number;
  readonly jumpChance: number;
  readonly jumpM: Range;
  /** Chance that a point has no position; on trains the second applies. */
  readonly noFixChance: number;
  readonly noFixOnTrainChance: number;
  readonly stepResetsPerDay: number;
}

/** A wearable sensor that finds its position from Wi-Fi and saves its battery. */
export const WIFI_SENSOR: DeviceSettings = {
  intervals: [
    { share: 0.72, seconds: [20, 36] },
    { share: 0.2, seconds: [36, 61] },
    { share: 0.05, seconds: [8, 20] },
    { share: 0.03, seconds: [61, 150] },
  ],
  sleep: {
    dayS: [5.5 * HOUR_S, 22.5 * HOUR_S],
    awakeS: [4 * MINUTE_S, 10 * MINUTE_S],
    napS: [50 * MINUTE_S, 150 * MINUTE_S],
  },
  gapsPerHour: 0.1,
  gapS: [3 * MINUTE_S, 15 * MINUTE_S],
  noiseM: [8, 22],
  noiseMemoryS: 120,
  repeatChance: 0.94,
  jumpChance: 0.002,
  jumpM: [150, 1200],
  noFixChance: 0.01,
  noFixOnTrainChance: 0.04,
  stepResetsPerDay: 0.15,
};

/** A GPS logger that records every second, all day. */
export const GPS_LOGGER: DeviceSettings = {
  intervals: [{ share: 1, seconds: [1, 1] }],
  gapsPerHour: 0.2,
  gapS: [10, 5 * MINUTE_S],
  noiseM: [2, 6],
  noiseMemoryS: 60,
  repeatChance: 0,
  jumpChance: 0.0003,
  jumpM: [20, 150],
  noFixChance: 0.001,
  noFixOnTrainChance: 0.1,
  stepResetsPerDay: 0,
};
