/** What a table's name and shape say about it. */
import { basename, dirname, posix, resolve } from 'node:path';
import type { Quantity } from '../csv/axis-columns.ts';
import type { TableSample } from '../csv/sample.ts';
import type { InputFile } from '../input/input-file.ts';
import { participantOf, stemOf } from '../input/lay-out.ts';
import type { OpenTable } from '../input/tables.ts';
import type { Content } from '../input/unpack.ts';
import { fieldWithKey, type Origin } from './layout.ts';
import { isOwnExport } from './own-export.ts';

/** A table, with what its export says about it. */
export interface Placed {
  readonly table: OpenTable;
  readonly origin: Origin;
  /** The names of the export's other files that went into it, or that it makes needless. */
  readonly companions?: readonly string[];
  readonly notices?: readonly string[];
}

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

/** The name of the folder or zip that a file is in. Undefined for one that came by itself, with no path. */
export function exportNameOf({ name, path }: InputFile): string | undefined {
  const folder = path === undefined ? posix.basename(posix.dirname(name)) : basename(dirname(resolve(path)));
  return /^\.{0,2}$/.test(folder) ? undefined : folder.replace(/(?<=.)\.zip$/i, '');
}

/** `sheet` is set for a table of a workbook. */
export function originByName({ file, isAmongOthers }: Content, sheet?: string): Origin {
  const { name } = file;
  const stem = stemOf(name);
  const words = wordsOf(sheet ?? stem);
  const isSensorAlone = isAmongOthers && SENSOR_ALONE.test(wordsOf(stem)) && !/\d/.test(stem);
  return {
    format: 'table',
    participant: (isSensorAlone ? exportNameOf(file) : undefined) ?? participantOf(name),
    quantity:
      [words, wordsOf(stem)]
        .map((text) => QUANTITY_IN_NAME.find(([pattern]) => pattern.test(text))?.[1])
        .find(Boolean) ?? 'unnamed',
    deviceType: /\b((smart)?watch(es)?|wrist)\b/.test(words) ? 'watch' : 'phone',
  };
}

/** Adds what is known of the two public benchmarks, and of our own export. */
export function withBenchmark(origin: Origin, sample: TableSample, hasSemicolons: boolean): Origin {
  if (isOwnExport(sample.headers))
    return { ...origin, format: 'modetrail', quantity: 'acceleration', unit: 'm/s2', hasGravity: true };
  const isHhar = ['arrivaltime', 'creationtime', 'gt'].every((key) => fieldWithKey(sample, key) !== undefined);
  const isWisdm = hasSemicolons && !sample.hasHeader;
  if (!isHhar && !isWisdm) return { ...origin, hasSemicolons };
  return { ...origin, format: isHhar ? 'hhar' : 'wisdm', unit: 'm/s2', hasGravity: true, hasSemicolons };
}
