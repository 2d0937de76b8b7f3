/** What a table's name and shape say about it. */
import { posix } from 'node:path';
import type { TableSample } from '../csv/sample.ts';
import { participantOf, stemOf } from '../input/lay-out.ts';
import type { Quantity } from './axes.ts';
import { fieldWithKey, type Origin } from './layout.ts';

const QUANTITY_IN_NAME: readonly (readonly [RegExp, Quantity])[] = [
  [/\b(gyr|gyros?|gyroscopes?|rotation rate)\b/, 'rotation'],
  [/\b(linear|user) acc|\bacceleration without g\b/, 'linear'],
  [/\b(acc|accel|accelerations?|accelerometers?)\b/, 'acceleration'],
  [/^gravity$/, 'gravity'],
  [/\b(magnetometer|magnetic field|orientation|rotation vector)\b/, 'other'],
];

/** Names that say what was recorded and not who. */
const SENSOR_ALONE =
  /^(raw data|((total|linear|watch|phones?) )*(acc|accel|acceleration|accelerometer|gyro|gyroscope)( uncalibrated)?)$/;

function wordsOf(name: string): string {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return (spaced.match(/\p{L}+/gu) ?? []).join(' ');
}

/** The name of the folder or archive that a file is in, if its own name shows that. */
export function folderOf(name: string): string | undefined {
  const folder = posix.basename(posix.dirname(name)).replace(/(?<=.)\.zip$/i, '');
  return /^\.{0,2}$/.test(folder) ? undefined : folder;
}

/** `sheet` is set for a table of the workbook `name`. */
export function originByName(name: string, sheet?: string): Origin {
  const stem = stemOf(name);
  const words = wordsOf(sheet ?? stem);
  const isSensorAlone = SENSOR_ALONE.test(wordsOf(stem)) && !/\d/.test(stem);
  return {
    format: 'table',
    participant: (isSensorAlone ? folderOf(name) : undefined) ?? participantOf(name),
    quantity:
      [words, wordsOf(stem)]
        .map((text) => QUANTITY_IN_NAME.find(([pattern]) => pattern.test(text))?.[1])
        .find(Boolean) ?? 'unnamed',
    deviceType: /\b((smart)?watch(es)?|wrist)\b/.test(words) ? 'watch' : 'phone',
  };
}

/** Adds what is known of the two public benchmarks. */
export function withBenchmark(origin: Origin, sample: TableSample, hasSemicolons: boolean): Origin {
  const isHhar = ['arrivaltime', 'creationtime', 'gt'].every((key) => fieldWithKey(sample, key) !== undefined);
  const isWisdm = hasSemicolons && !sample.hasHeader;
  if (!isHhar && !isWisdm) return { ...origin, hasSemicolons };
  return { ...origin, format: isHhar ? 'hhar' : 'wisdm', unit: 'm/s2', hasGravity: true, hasSemicolons };
}
