/** An export of the app phyphox: a file or sheet for each sensor, and two more about the device and the times. */
import { posix } from 'node:path';
import { SECOND_MS } from '../../core/time-zone.ts';
import { findAxes } from '../csv/axis-columns.ts';
import type { TableSample } from '../csv/sample.ts';
import type { InputFile } from '../input/input-file.ts';
import type { OpenTable } from '../input/tables.ts';
import type { ClockStart } from './clock.ts';
import { type Companion, readCompanion } from './companions.ts';
import type { Origin } from './layout.ts';
import { exportNameOf, type Placed } from './origin.ts';

const MAX_ROWS = 10_000;
const [TIME_FILE, DEVICE_FILE] = ['meta/time.csv', 'meta/device.csv'];

/** Seconds come first, under a name that the app may have translated, and every header has its unit. */
export function isPhyphoxTable({ headers }: TableSample): boolean {
  return /\(s\)$/.test(headers[0]) && headers.every((header) => header.endsWith(')')) && findAxes(headers).length > 0;
}

/** The app's own clock stands still during a pause. Each start says what the date then was. */
function startsOf({ headers, rows }: Companion): ClockStart[] {
  const msAt = (row: readonly string[], header: string): number =>
    Number.parseFloat(row[headers.indexOf(header)]?.replace(',', '.')) * SECOND_MS;
  return rows
    .filter((row) => row[headers.indexOf('event')] === 'START')
    .map((row) => ({ countedMs: msAt(row, 'experiment time'), startMs: msAt(row, 'system time') }))
    .filter(({ countedMs, startMs }) => Number.isFinite(countedMs + startMs));
}

/** `sheets` are those of the table's workbook, if it is in one. */
export async function placeInPhyphox(table: OpenTable, sheets: readonly OpenTable[], byName: Origin): Promise<Placed> {
  const { file } = table;
  const partOf = (path: string, name: string): InputFile | undefined =>
    table.sheet === undefined ? file.neighbour?.(path) : sheets.find(({ sheet }) => sheet === name)?.file;
  const times = await readCompanion(partOf(TIME_FILE, 'Metadata Time'), 'experiment time', MAX_ROWS);
  const device = await readCompanion(partOf(DEVICE_FILE, 'Metadata Device'), 'value', MAX_ROWS);
  const isInFolder = table.sheet === undefined && (times ?? device) !== undefined;
  const origin: Origin = {
    ...byName,
    format: 'phyphox',
    participant: isInFolder ? (exportNameOf(file) ?? 'phyphox') : byName.participant,
    starts: times && startsOf(times),
    deviceModel: device?.rows.find(([property]) => property === 'deviceModel')?.[1],
  };
  return { table, origin, companions: [TIME_FILE, DEVICE_FILE].map((path) => posix.join(file.name, '..', path)) };
}
