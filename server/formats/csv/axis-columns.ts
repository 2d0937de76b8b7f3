/** Finds the columns that hold the three axes of a sensor. */

import type { MotionUnit } from '../../core/motion-options.ts';
import { normaliseNumber } from '../cells/number.ts';
import { parseHeader } from './header.ts';
import type { TableSample } from './sample.ts';
import { filledCells } from './time-columns.ts';

/** `linear` is acceleration without gravity. `unnamed` is a bare x, y and z. */
export type Quantity = 'acceleration' | 'linear' | 'gravity' | 'rotation' | 'unnamed' | 'other';

export interface Axes {
  readonly quantity: Quantity;
  /** Of x, y and z. */
  readonly fields: readonly number[];
  /** As the headers give it. */
  readonly unit?: MotionUnit;
}

export const AXES = ['x', 'y', 'z'] as const;

const ACCELERATION = '(a|acc|acce|accl|accel|acceleration|accelerometer|beschleunigung|aceleracion)';
const QUANTITY_OF_STEM: readonly (readonly [RegExp, Quantity])[] = [
  [/^$/, 'unnamed'],
  [new RegExp(`^(motion)?(lin|linear|user|body)${ACCELERATION}$`), 'linear'],
  [new RegExp(`^((total|raw|accelerometer)?${ACCELERATION}(includinggravity)?|gf|gforce)$`), 'acceleration'],
  [/^(motion)?(grav|gravity)$/, 'gravity'],
  [/^(g|w|gyr|gyro|gyros|gyroscope|gyroskop|(gyro|motion)?rotationrate|gyrorotation|angularvelocity)$/, 'rotation'],
];

const UNIT_SPELLINGS: readonly (readonly [RegExp, MotionUnit])[] = [
  [/^(ms2|mss|mps2|msec2)$/, 'm/s2'],
  [/^g$/, 'g'],
  [/^(mg|millig)$/, 'mg'],
  [/^(rads|radsec|rads1|radps)$/, 'rad/s'],
  [/^(degs|degsec|dps|°s|°sec|degreess)$/, 'deg/s'],
];
const UNIT_AT_END = /[([]([^()[\]]*)[)\]]\s*$|(?<=[xyz].*)[_ ](m[_/]?s\^?[2²]|mps2|m?g|rad[_/]?s|deg[_/]?s|dps)$/i;

export function unitSpelt(text: string): MotionUnit | undefined {
  const bare = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^a-z\d°]/g, '');
  return UNIT_SPELLINGS.find(([spelling]) => spelling.test(bare))?.[1];
}

export function isRotation(unit: MotionUnit): boolean {
  return unit === 'rad/s' || unit === 'deg/s';
}

/** A header without its unit, and that unit as it is written. */
export function splitUnit(header: string): { readonly name: string; readonly unitText?: string } {
  const plain = header.slice(0, 200).normalize('NFKC');
  const match = UNIT_AT_END.exec(plain);
  return { name: plain.slice(0, match?.index), unitText: match?.[1] ?? match?.[2] };
}

function quantityOf(stem: string, unitText: string | undefined): Quantity {
  const named = QUANTITY_OF_STEM.find(([pattern]) => pattern.test(stem))?.[1] ?? 'other';
  if (unitText === undefined) return named;
  const unit = unitSpelt(unitText);
  // Positions and magnetic fields have three axes too.
  if (unit === undefined) return named === 'unnamed' ? 'other' : named;
  // Apps translate their headers, but not their units.
  if (isRotation(unit)) return 'rotation';
  return named === 'rotation' ? 'acceleration' : named === 'other' ? 'unnamed' : named;
}

/** Every set of three headers that differ only in their axis, as in `acc_x`, `X-axis` and `Gyroscope x (rad/s)`. */
export function findAxes(headers: readonly string[]): Axes[] {
  const fieldsOfStem = new Map<string, number[][]>();
  for (const [field, header] of headers.entries()) {
    const { name, unitText = '' } = splitUnit(header);
    const key = parseHeader(name).fullKey.replace(/axis|values?/, '');
    const axis = /[xyz]$/.exec(key) ?? /^[xyz]/.exec(key);
    if (axis === null) continue;
    const stem = `${key.slice(0, axis.index)}${key.slice(axis.index + 1)} ${unitText}`;
    const fields = fieldsOfStem.get(stem) ?? [[], [], []];
    fields['xyz'.indexOf(axis[0])].push(field);
    fieldsOfStem.set(stem, fields);
  }
  return [...fieldsOfStem].flatMap(([stem, [xs, ys, zs]]) =>
    xs.slice(0, Math.min(ys.length, zs.length)).map((x, index) => {
      const { unitText } = splitUnit(headers[x]);
      const unit = stem === 'gf ' ? 'g' : unitSpelt(unitText ?? '');
      return { quantity: quantityOf(stem.split(' ')[0], unitText), fields: [x, ys[index], zs[index]], unit };
    }),
  );
}

export function namesAxes(cells: readonly string[]): boolean {
  return findAxes(cells).length > 0;
}

/** The columns of tables with no header, by their number. */
const HEADERS_BY_ORDER: readonly (readonly string[])[] = [
  ['Index', 'Arrival_Time', 'Creation_Time', 'x', 'y', 'z', 'User', 'Model', 'Device', 'gt'],
  ['user', 'activity', 'timestamp', 'x', 'y', 'z'],
  ['timestamp', 'x', 'y', 'z'],
  ['x', 'y', 'z'],
];
/** More than a sensor gives in any unit, and less than a time. */
const MAX_AXIS_VALUE = 100_000;

/** The headers that a table with none would have, if its cells fit one of the known orders. */
export function headersByOrder(sample: TableSample): readonly string[] | undefined {
  const headers = HEADERS_BY_ORDER.find(({ length }) => length === sample.headers.length);
  const fits = (header: string, field: number): boolean => {
    const cells = filledCells(sample, field);
    const sizes = cells.map((cell) => Math.abs(Number(normaliseNumber(cell, '.'))));
    if (header === 'Creation_Time') return sizes.some((size) => size >= 0);
    if (header === 'activity') return !cells.some((cell) => /^\d{9}|^\d+[-/.:]\d+[-/.:]/.test(cell));
    return !/^[xyz]$/.test(header) || sizes.filter((size) => size < MAX_AXIS_VALUE).length >= cells.length / 2;
  };
  return headers?.every(fits) ? headers : undefined;
}

/** Whether a table is surely motion data. Three or four numbers with no header could as well be a track. */
export function holdsMotion(sample: TableSample): boolean {
  if (sample.hasHeader) return findAxes(sample.headers).some(({ quantity }) => quantity !== 'other');
  const headers = headersByOrder(sample) ?? [];
  const label = headers.findIndex((header) => header === 'activity' || header === 'gt');
  return label >= 0 && filledCells(sample, label).some((cell) => /^\p{L}[\p{L} _-]*$/u.test(cell));
}
