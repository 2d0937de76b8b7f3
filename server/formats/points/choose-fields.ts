/** Gives a table's columns their roles: as the user named them, by their headers, or by their order. */
import { UserError } from '../../core/errors.ts';
import { listed, quoted } from '../../core/wording.ts';
import { parseCoordinate, parsePositionAxis } from '../cells/coordinate.ts';
import { fieldNamed, type NameRanks, parseHeader, rankOf } from '../csv/header.ts';
import type { TableSample } from '../csv/sample.ts';
import { filledCells, kindOfTimes, twoColumns } from '../csv/time-columns.ts';
import { ROLE_NAMES, type Role } from './roles.ts';

export type RoleFields = Partial<Record<Role, number>>;

/** The header or number of the column for each role. `none` leaves a role unfilled. */
export type NamedColumns = Readonly<Partial<Record<Role, string>>>;

export function columnList(sample: TableSample): string {
  return sample.hasHeader ? `Its columns are ${listed(sample.headers.map(quoted), 25)}.` : 'It has no header.';
}

export function requireField(sample: TableSample, name: string, option: string): number {
  const field = fieldNamed(sample.headers, name);
  if (field >= 0) return field;
  throw new UserError('bad-input', `it has no column ${quoted(name)} for ${option}. ${columnList(sample)}`);
}

/** The best-named field for a role. Two that are equally well named must not disagree. */
export function fieldByName(
  sample: TableSample,
  role: string,
  names: NameRanks,
  free: readonly number[],
): number | undefined {
  const ranked = free
    .map((field) => ({ field, rank: rankOf(parseHeader(sample.headers[field]), names) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank);
  const filled = ranked.filter(({ field }) => filledCells(sample, field).length > 0);
  const [best, ...others] = filled.length > 0 ? filled : ranked;
  const valueAt = (row: readonly string[], field: number): number | string => Number(row[field]) || row[field];
  const rivals = others.filter(({ rank }) => rank === best.rank);
  const rival = rivals.find(({ field }) => sample.rows.some((row) => valueAt(row, field) !== valueAt(row, best.field)));
  if (rival === undefined) return best?.field;
  // Between `user_id` and `username` nothing hangs on the choice, as long as they tell the same people apart.
  const distinct = (...fields: number[]): number =>
    new Set(sample.rows.map((row) => fields.map((at) => row[at]).join())).size;
  const pairs = distinct(best.field, rival.field);
  if (role === 'participant' && pairs === distinct(best.field) && pairs === distinct(rival.field)) return best.field;
  throw twoColumns(sample, role, best.field, rival.field);
}

/** An `id` that rises by one in every row numbers the rows, unless the rows also share their times. */
export function numbersRows(sample: TableSample, field: number): boolean {
  if (parseHeader(sample.headers[field]).key !== 'id' || sample.rows.length < 3) return false;
  const ids = sample.rows.map((row) => row[field]);
  return new Set(ids).size === ids.length && (ids.length > 20 || ids.every((id, row) => +id === +ids[0] + row));
}

/** With no header: an optional participant, the time or date and time, latitude, longitude, and maybe steps. */
function fieldsByOrder(sample: TableSample): RoleFields {
  const kinds = sample.headers.map((_, field) => kindOfTimes(filledCells(sample, field), '.'));
  const absolute = kinds.findLastIndex(
    (kind, field) => field < 3 && ['instant', 'wall', 'digits', 'serial-days'].includes(kind),
  );
  const date = kinds.findIndex((kind, field) => kind === 'date' && kinds[field + 1] === 'clock');
  const time = date >= 0 ? date + 1 : absolute >= 0 ? absolute : kinds.length === 3 ? 0 : 1;
  const first = date >= 0 ? date : time;
  const areCoordinates = [time + 1, time + 2].every((field) =>
    filledCells(sample, field).some((cell) => parseCoordinate(cell, field === time + 1 ? 'lat' : 'lon') !== undefined),
  );
  if (first > 1 || !areCoordinates) return {};
  const fields = { participant: first === 1 ? 0 : undefined, time, date: date >= 0 ? date : undefined };
  const hasSteps =
    first === 1 && time + 3 < kinds.length && filledCells(sample, time + 3).every((cell) => /^\d+$/.test(cell));
  return { ...fields, lat: time + 1, lon: time + 2, steps: hasSteps ? time + 3 : undefined };
}

/** Every role but a time that only the columns' contents can settle. */
export function chooseFields(sample: TableSample, named: NamedColumns): RoleFields {
  const fields: RoleFields = {};
  for (const [role, name] of Object.entries(named) as [Role, string][]) {
    const isNone = name === 'none' && fieldNamed(sample.headers, name) < 0;
    fields[role] = isNone ? undefined : requireField(sample, name, `--column ${role}`);
  }
  const taken = (): (number | undefined)[] => Object.values(fields);
  if (!sample.hasHeader) {
    const byOrder = Object.entries(fieldsByOrder(sample)).filter(([, field]) => !taken().includes(field));
    return { ...Object.fromEntries(byOrder), ...fields };
  }

  const keys = sample.headers.map((header) => parseHeader(header).key);
  const isMisleading = (field: number): boolean =>
    // The sensor layout does not say what its `acc` measures; and beside a `z`, x and y are as likely accelerations.
    (keys[field] === 'acc' && keys.includes('nid')) ||
    (['x', 'y'].includes(keys[field]) && keys.includes('z')) ||
    numbersRows(sample, field);
  for (const [role, names] of Object.entries(ROLE_NAMES) as [Role, NameRanks][]) {
    const hasCoordinates = fields.position !== undefined || (fields.lat !== undefined && fields.lon !== undefined);
    if (role in fields || (hasCoordinates && ['lat', 'lon', 'position'].includes(role))) continue;
    const free = [...keys.keys()].filter((field) => !taken().includes(field) && !isMisleading(field));
    const holdsPositions = (field: number): boolean =>
      filledCells(sample, field).some((cell) => parsePositionAxis(cell, 'lat') !== undefined);
    fields[role] = fieldByName(sample, role, names, role === 'position' ? free.filter(holdsPositions) : free);
  }
  return fields;
}
