import { mix } from '../../core/random.ts';
import { DAY_S, HOUR_S } from '../calendar.ts';
import { TRUE_MODES, type TrueMode } from '../movement/itinerary.ts';
import { COMMA, writeInteger, writePadded, writeReading, writeShort } from './ascii.ts';

interface Surroundings {
  readonly celsius: number;
  readonly humidityPercent: number;
  readonly lux: number;
  readonly decibels: number;
  /** How much of the day's heat and light gets in, from 0 to 1. */
  readonly exposure: number;
}

const SURROUNDINGS: Record<TrueMode, Surroundings> = {
  stay: { celsius: 27.5, humidityPercent: 72, lux: 220, decibels: 52, exposure: 0.3 },
  walk: { celsius: 27.5, humidityPercent: 84, lux: 120, decibels: 65, exposure: 1 },
  bike: { celsius: 27, humidityPercent: 83, lux: 120, decibels: 69, exposure: 1 },
  bus: { celsius: 24, humidityPercent: 62, lux: 240, decibels: 73, exposure: 0.2 },
  car: { celsius: 24.5, humidityPercent: 57, lux: 90, decibels: 63, exposure: 0.2 },
  rail: { celsius: 24.5, humidityPercent: 64, lux: 320, decibels: 77, exposure: 0.05 },
};
const SURROUNDINGS_BY_CODE = TRUE_MODES.map((mode) => SURROUNDINGS[mode]);

/** 0 at night, rising to 1 at 13:00, for each minute of the day. */
const SUN = Float64Array.from({ length: DAY_S / 60 }, (_, minute) =>
  Math.max(0, Math.sin((Math.PI * (minute * 60 - 7 * HOUR_S)) / (12 * HOUR_S))),
);

/** One byte of the bits, as a number from −1 to 1. */
function wobble(bits: number, byte: number): number {
  return ((bits >>> (8 * byte)) & 255) * (2 / 255) - 1;
}

/**
 * Writes `hum,irtemp,light,noise,press,temp,mode,cmode,`. The readings depend on the day's key, the second and the
 * mode alone, so they need no memory and are the same in any row order. The device's own `mode` and `cmode` codes
 * are random: they must not give the label away.
 */
export function writeAmbient(out: DataView, start: number, dayKey: number, second: number, mode: number): number {
  const { celsius, humidityPercent, lux, decibels, exposure } = SURROUNDINGS_BY_CODE[mode];
  const sun = SUN[(second / 60) | 0] * exposure;
  const bits = mix(dayKey, second);
  const moreBits = mix(bits, second);
  const airCelsius = celsius + 5 * sun + 1.5 * wobble(dayKey, 0) + 0.6 * wobble(bits, 0);
  const humidity = humidityPercent - 20 * sun + 6 * wobble(dayKey, 1) + 3 * wobble(bits, 1);
  const pascals = 100_850 + 250 * wobble(dayKey, 2) + 15 * wobble(moreBits, 1);
  let at = writeReading(out, start, (humidity * 100) | 0, 1);
  at = writeReading(out, at, ((airCelsius + 0.5 + 1.5 * wobble(bits, 2)) * 100) | 0, 2);
  at = writeInteger(out, at, ((lux + 6000 * sun * exposure) * (1 + 0.7 * wobble(bits, 3))) | 0, COMMA);
  at = writeShort(out, at, (decibels + 4 * wobble(dayKey, 3) + 8 * wobble(moreBits, 0)) | 0, COMMA);
  at = writeInteger(out, at, pascals | 0, COMMA);
  at = writeReading(out, at, (airCelsius * 100) | 0, 2);
  at = writePadded(out, at, ((moreBits >>> 16) & 255) % 7, 1, COMMA);
  return writePadded(out, at, (moreBits >>> 24) % 7, 1, COMMA);
}
