/** Gives the columns of a table of motion data their roles. */
import { UserError } from '../../core/errors.ts';
import type { MotionFormat, MotionRole } from '../../core/motion-options.ts';
import { MS_PER_UNIT } from '../cells/numeric-time.ts';
import {
  AXES,
  type Axes,
  findAxes,
  headersByOrder,
  namesAxes,
  type Quantity,
  splitUnit,
  unitSpelt,
} from '../csv/axis-columns.ts';
import { fieldNamed, nameRanks } from '../csv/header.ts';
import { sampleTable, type TableSample } from '../csv/sample.ts';
import { twoColumns } from '../csv/time-columns.ts';
import { OtherCommandError, UnrelatedFileError } from '../input/lay-out.ts';
import { chooseFields, columnList, fieldByName, numbersRows, requireField } from '../points/choose-fields.ts';
import { isPointHeader, PARTICIPANT_NAMES } from '../points/roles.ts';
import type { MotionOptions } from './options.ts';

export type MotionFields = Partial<Record<MotionRole, number>>;

/** The axes of one sensor, and those of the gravity that is to be added to them. */
export interface SensorColumns extends Axes {
  readonly gravityFields?: readonly number[];
}

const TEXT_ROLE_NAMES = [
  ['participant', PARTICIPANT_NAMES],
  ['label', nameRanks('activity label gt activitylabel activityname groundtruth', 'class act activityid action')],
  ['model', nameRanks('model devicemodel')],
  ['device', nameRanks('device deviceid devicename')],
] as const;

export function forPoints(): UserError {
  return new OtherCommandError('it has positions, and no x, y and z. Tracks go in by "modetrail import".');
}

function withUnit(header: string, cell: string = ''): string {
  const unit = cell.replace(/^[([]|[)\]]$/g, '');
  const isKnown = unitSpelt(unit) !== undefined || MS_PER_UNIT.has(unit);
  return isKnown && splitUnit(header).unitText === undefined ? `${header} (${unit})` : header;
}

/** The start of a table. One with no header is given that of the known order which it fits. */
export function sampleMotionTable(lines: Buffer, { columns = {} }: MotionOptions): TableSample {
  const named = Object.values(columns).filter((name) => name !== 'none' && !/^\d+$/.test(name));
  const hasNamed = (cells: readonly string[]): boolean =>
    named.length > 0 && cells.length > 2 && named.every((name) => fieldNamed(cells, name) >= 0);
  const sample = sampleTable(lines, (cells) => hasNamed(cells) || namesAxes(cells) || isPointHeader(cells));
  if (sample.hasHeader)
    return { ...sample, headers: sample.headers.map((header, field) => withUnit(header, sample.units?.[field])) };
  // A first row that differs from the rest is a bad row, not a title.
  const headers = (columns.x === undefined ? headersByOrder(sample) : undefined) ?? sample.headers;
  return { ...sample, headers, dataOffset: 0, linesBeforeData: 0 };
}

/** The roles that the user named, and those of text that the headers tell. */
export function chooseRoles(sample: TableSample, { columns = {} }: MotionOptions): MotionFields {
  const fields: MotionFields = {};
  for (const [role, name] of Object.entries(columns) as [MotionRole, string][]) {
    const isNone = name === 'none' && fieldNamed(sample.headers, name) < 0;
    fields[role] = isNone ? undefined : requireField(sample, name, `--column ${role}`);
  }
  for (const [role, names] of TEXT_ROLE_NAMES) {
    if (role in fields) continue;
    const taken = Object.values(fields);
    const free = [...sample.headers.keys()].filter((field) => !taken.includes(field) && !numbersRows(sample, field));
    fields[role] = fieldByName(sample, role, names, free);
  }
  return fields;
}

function noAxes(sample: TableSample): UserError {
  const { lat, lon, position } = chooseFields(sample, {});
  if ((lat !== undefined && lon !== undefined && !/^[xy]$/i.test(sample.headers[lat])) || position !== undefined)
    return forPoints();
  const name = sample.hasHeader ? 'HEADER' : 'NUMBER';
  return new UnrelatedFileError(
    `no columns for the x, y and z of an accelerometer or gyroscope were found. ${columnList(sample)} ` +
      `Name them with ${AXES.map((axis) => `--column ${axis}=${name}`).join(' ')}.`,
  );
}

function namedAxes(sample: TableSample, found: readonly Axes[], named: MotionFields): Axes {
  const known = found.find(({ fields }) => AXES.some((axis, index) => named[axis] === fields[index]));
  const usual = known ?? (found.length === 1 ? found[0] : undefined);
  const fields = AXES.map((axis, index) => named[axis] ?? usual?.fields[index]).filter((field) => field !== undefined);
  if (new Set(fields).size < AXES.length) {
    throw new UserError('bad-input', `it needs a column of its own for each of x, y and z. ${columnList(sample)}`);
  }
  const quantity = known === undefined || ['other', 'gravity'].includes(known.quantity) ? 'unnamed' : known.quantity;
  return { quantity, fields, unit: unitSpelt(splitUnit(sample.headers[fields[0]]).unitText ?? '') };
}

/** At most one accelerometer, with gravity where the table allows, and one gyroscope. */
export function chooseSensors(
  sample: TableSample,
  named: MotionFields,
  format: MotionFormat,
  options: MotionOptions,
): SensorColumns[] {
  const found = findAxes(sample.headers);
  if (AXES.some((axis) => named[axis] !== undefined)) return [namedAxes(sample, found, named)];
  const only = (quantity: Quantity): Axes | undefined => {
    const [first, second] = found.filter((axes) => axes.quantity === quantity);
    if (second !== undefined) throw twoColumns(sample, 'x', first.fields[0], second.fields[0]);
    return first;
  };
  const [total, linear, gravity] = [only('acceleration'), only('linear'), only('gravity')];
  // What Sensor Logger calls acceleration, beside gravity, is the rest.
  const rest = linear ?? (format === 'sensor-logger' ? gravity && (total ?? only('unnamed')) : undefined);
  const summed = rest && gravity && rest.unit === gravity.unit ? { ...rest, gravityFields: gravity.fields } : undefined;
  const withGravity = total && total !== rest ? total : summed && { ...summed, quantity: 'acceleration' as const };
  const accelerometer = options.gravity === 'excluded' ? (rest ?? total) : (withGravity ?? rest);
  const sensors = [accelerometer ?? only('unnamed'), only('rotation')].filter((axes) => axes !== undefined);
  if (sensors.length === 0) throw noAxes(sample);
  return sensors;
}
