/** Works out how a table tells the times of its samples. */
import { UserError } from '../../core/errors.ts';
import { TIME_UNITS, type TimeUnit } from '../../core/motion-options.ts';
import { SECOND_MS } from '../../core/time-zone.ts';
import { quoted } from '../../core/wording.ts';
import type { DecimalMark } from '../cells/number.ts';
import { EARLIEST_TIME_MS, LATEST_TIME_MS, MS_PER_UNIT } from '../cells/numeric-time.ts';
import { parseHeader } from '../csv/header.ts';
import type { TableSample } from '../csv/sample.ts';
import { filledCells, parseStart, type TimeColumns } from '../csv/time-columns.ts';
import { type TimeStyle, timeNumberText } from '../csv/time-reader.ts';
import type { MotionOptions } from './options.ts';

/** From `countedMs` on, a counter's times are shifted so that this one is `startMs`. */
export interface ClockStart {
  readonly countedMs: number;
  readonly startMs: number;
}

export type Clock =
  | { readonly kind: 'written'; readonly style: TimeStyle }
  /** Since 1970. `unit` is that of the first rows; each number's size tells its own. */
  | { readonly kind: 'epoch'; readonly unit: TimeUnit }
  | {
      readonly kind: 'counter';
      readonly unit: TimeUnit;
      /** More than one if the counter was paused. None if it is not known what it counts from. */
      readonly starts: readonly ClockStart[];
      /** Phones write 0 where they have no time. */
      readonly refusesZero: boolean;
      readonly isInferred: boolean;
    }
  /** There are no times. `firstRows` has the rows before each block, once the file has been read. */
  | {
      readonly kind: 'rate';
      readonly rateHz: number;
      readonly startMs?: number;
      readonly firstRows?: readonly number[];
    };

/** Steps of 2,000 to 0.5 samples a second. Where two units give a step in this range, the user must say which. */
const MIN_STEP_MS = 0.5;
const MAX_STEP_MS = 2 * SECOND_MS;
/** So few rows are likely to be a whole file, whose steps sorting will show. */
const FEW_ROWS = 150;

export function unitMsOf(unit: TimeUnit): number {
  return MS_PER_UNIT.get(unit) as number;
}

/** For plausible dates the ranges of the units do not overlap. */
export function epochUnitOf(value: number): TimeUnit {
  return value < 1e11 ? 's' : value < 1e14 ? 'ms' : value < 1e17 ? 'us' : 'ns';
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? Number.NaN;
}

function stepsOf(times: readonly number[]): number[] {
  return times.flatMap((time, row) => (row > 0 && time !== times[row - 1] ? time - times[row - 1] : []));
}

/** The usual step between a participant's times; NaN if the rows do not show it. */
function usualStep(timesByParticipant: readonly (readonly number[])[]): number {
  const steps = timesByParticipant.flatMap(stepsOf);
  const rises = steps.filter((step) => step > 0).length;
  if (Math.max(rises, steps.length - rises) >= 0.8 * steps.length) return median(steps.map(Math.abs));
  if (timesByParticipant.flat().length > FEW_ROWS) return Number.NaN;
  return median(timesByParticipant.flatMap((times) => stepsOf(times.toSorted((a, b) => a - b))));
}

function unitNamedIn(header: string, cell: string): TimeUnit | undefined {
  const { units, fullKey } = parseHeader(header);
  const names = [...units, /[a-zµ]*$/.exec(cell.slice(-12))?.[0] ?? '', fullKey.replace(/elapsed/, '')];
  const unitMs = names.map((name) => MS_PER_UNIT.get(name)).find((ms) => ms !== undefined);
  return TIME_UNITS.find((unit) => unitMsOf(unit) === unitMs);
}

export function givenStarts(options: MotionOptions): ClockStart[] {
  return options.start === undefined ? [] : [{ countedMs: 0, startMs: parseStart(options) }];
}

/** A spreadsheet shows 1424696631913 as 1.4247E+12, and saves it so. */
export function areRounded(cells: readonly string[], unit: TimeUnit): boolean {
  const stepsMs = cells.map((cell) => {
    const match = /^\d[.,]?(\d*)e\+?(\d+)$/i.exec(cell);
    return match ? 10 ** (Number(match[2]) - match[1].length) * unitMsOf(unit) : 0;
  });
  return cells.length > 0 && Math.min(...stepsMs) > 1;
}

/** The clock of a column of numbers or of written times. */
export function clockOf(
  sample: TableSample,
  { field, dateField, style }: TimeColumns,
  { participant, decimalMark }: { readonly participant?: number; readonly decimalMark: DecimalMark },
  options: MotionOptions,
): Clock {
  const timesOf = new Map<string | undefined, number[]>();
  for (const row of sample.rows) {
    const time = Number(timeNumberText(row[field] ?? '', decimalMark));
    const id = participant === undefined ? undefined : row[participant];
    if (Number.isFinite(time) && !timesOf.get(id)?.push(time)) timesOf.set(id, [time]);
  }
  const cells = filledCells(sample, field);
  const times = [...timesOf.values()].flat();
  const step = usualStep([...timesOf.values()]);
  const countsDays = style.numbers === 'serial-days' && step < 1e-4;
  const isWritten = countsDays || style.numbers === 'digits';
  if (dateField !== undefined || times.length <= cells.length / 2 || (isWritten && options.timeUnit === undefined)) {
    return { kind: 'written', style: style.numbers === 'relative' ? { numbers: 'epoch' } : style };
  }

  const header = sample.headers[field];
  const usual = median(times.filter((time) => time !== 0));
  const named = options.timeUnit ?? unitNamedIn(header, cells[0]);
  const epochUnit = epochUnitOf(usual);
  const usualMs = usual * unitMsOf(epochUnit);
  // The time since a phone started can look like a date, but its steps would then be far too long.
  const hasShortSteps = !(step * unitMsOf(epochUnit) > MAX_STEP_MS) || (usual > 1e12 && usual < 2.2e12 && step < 1e6);
  const isDate = usualMs >= EARLIEST_TIME_MS && usualMs < LATEST_TIME_MS;
  if (isDate && options.timeUnit === undefined && (named === undefined ? hasShortSteps : named === epochUnit)) {
    return { kind: 'epoch', unit: epochUnit };
  }
  const fitting = TIME_UNITS.filter(
    (unit) => step * unitMsOf(unit) >= MIN_STEP_MS && step * unitMsOf(unit) <= MAX_STEP_MS,
  );
  const unit = named ?? (fitting.length === 1 ? fitting[0] : undefined);
  if (unit === undefined) {
    throw new UserError(
      'bad-input',
      `${quoted(header)} has values like ${quoted(cells.at(-1) ?? '')}, whose unit their steps do not show. ` +
        'Give --time-unit s, ms, us or ns. If they only number the rows, give --column time=none and --rate.',
    );
  }
  const refusesZero = usual * unitMsOf(unit) >= EARLIEST_TIME_MS || (unit === 'ns' && usual > 1000 * step);
  return { kind: 'counter', unit, starts: givenStarts(options), refusesZero, isInferred: named === undefined };
}
