/** Chooses, by name and by content, the column or pair of columns that holds a table's times. */
import { UserError } from '../../core/errors.ts';
import { MINUTE_MS, SECOND_MS, TimeZone } from '../../core/time-zone.ts';
import { quoted } from '../../core/wording.ts';
import type { DecimalMark } from '../cells/number.ts';
import { EARLIEST_TIME_MS, epochTextToMs, isSerialDay, LATEST_TIME_MS, MS_PER_UNIT } from '../cells/numeric-time.ts';
import { isMissing } from '../cells/text.ts';
import { type DateOrder, parseClock, parseWrittenTime } from '../cells/written-time.ts';
import { nameRanks, parseHeader, rankOf } from './header.ts';
import type { TableSample } from './sample.ts';
import { joinDateAndClock, MIDNIGHT, type TimeStyle, timeNumberText } from './time-reader.ts';

export const TIME_NAMES = nameRanks(
  'timestamp timestampaslong time datetime dateandtime trackedat ts tst utc utctime utcdatetime gpstime fixtime ' +
    'locationtimestamp epoch epochtime unixtime unixtimestamp unix isotime recordedat measuredat eventtime',
  'localtime localdatetime devicetime loggingtime datetimestamp when zeit zeitstempel horodatage tiempo tijd aika',
  'date utcdate localdate day datum fecha timeofday clock uhrzeit heure hora t createdat capturedat',
  'secondselapsed elapsed elapsedtime seconds relativetime',
);

export interface TimeOptions {
  /** The zone of times that name none. */
  readonly timezone?: string;
  readonly dateOrder?: DateOrder;
  /** The moment that relative times count from. */
  readonly start?: string;
}

export interface TimeColumns {
  readonly field: number;
  readonly dateField?: number;
  readonly style: TimeStyle;
}

/** `instant` has a zone or counts from 1970; `wall` is a date and time with no zone. */
type TimeKind = 'instant' | 'wall' | 'digits' | 'serial-days' | 'relative' | 'date' | 'clock' | 'other';

interface Candidate {
  readonly field: number;
  readonly rank: number;
  readonly kind: TimeKind;
  readonly cells: readonly string[];
}

function kindOfCell(cell: string, decimalMark: DecimalMark): TimeKind {
  const number = timeNumberText(cell, decimalMark);
  const written = [undefined, 'mdy' as const]
    .map((order) => parseWrittenTime(cell, order))
    .find((time) => time?.wallMs);
  if (number !== undefined) {
    if (written !== undefined && /^20\d{12}(\.\d+)?$|^20[0-3]\d{9}$/.test(cell)) return 'digits';
    if (written !== undefined && cell.length === 8) return 'date';
    const timeMs = epochTextToMs(number);
    return timeMs >= EARLIEST_TIME_MS ? (timeMs < LATEST_TIME_MS ? 'instant' : 'other') : 'relative';
  }
  if (written === undefined) return parseClock(cell) === undefined ? 'other' : 'clock';
  return written.hasClock ? (written.offsetMs === undefined ? 'wall' : 'instant') : 'date';
}

/** The kind that most of a column's cells have. */
export function kindOfTimes(cells: readonly string[], decimalMark: DecimalMark): TimeKind {
  const counts = new Map<TimeKind, number>();
  for (const cell of cells) {
    const kind = kindOfCell(cell, decimalMark);
    if (kind !== 'other') counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  const kind = [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 'other';
  if (kind !== 'relative') return kind;
  // Seconds from a start are too far apart to be days: a tracker does not wait hours between fixes.
  const days = cells.map((cell) => Number(timeNumberText(cell, decimalMark))).filter(Number.isFinite);
  const hasShortStep =
    days.length === 1 || days.some((day, i) => day !== days[i - 1] && Math.abs(day - days[i - 1]) < 0.009);
  return days.every(isSerialDay) && !days.every(Number.isInteger) && hasShortStep ? 'serial-days' : 'relative';
}

/** The cells of one field that have a value. */
export function filledCells(sample: TableSample, field: number): string[] {
  return sample.rows.map((row) => row[field] ?? '').filter((cell) => !isMissing(cell));
}

/** The mark that most cells of some numeric fields have. */
export function decimalMarkOf(sample: TableSample, fields: readonly (number | undefined)[]): DecimalMark {
  const cells = fields.flatMap((field) => (field === undefined ? [] : filledCells(sample, field)));
  const withComma = cells.filter((cell) => cell.includes(',')).length;
  return withComma > cells.filter((cell) => cell.includes('.')).length ? ',' : '.';
}

/** A spreadsheet saves a date with the time 00:00. Beside a column with the time of day, that is still just a date. */
function midnightsAsDates(column: Candidate, _: number, all: readonly Candidate[]): Candidate {
  const isDate = all.some(({ kind }) => kind === 'clock') && column.cells.every((cell) => MIDNIGHT.test(cell));
  return isDate && column.cells.length > 0 ? { ...column, kind: 'date' } : column;
}

function readsAlike(a: Candidate, b: Candidate, decimalMark: DecimalMark): boolean {
  const timeMsOf = (cell: string | undefined = ''): number => {
    const number = timeNumberText(cell, decimalMark);
    const written = number === undefined ? parseWrittenTime(cell, undefined) : undefined;
    return written ? written.wallMs - (written.offsetMs ?? 0) : epochTextToMs(number ?? 'NaN');
  };
  return a.cells.every((cell, row) => !(Math.abs(timeMsOf(cell) - timeMsOf(b.cells[row])) >= SECOND_MS));
}

function chooseFields(sample: TableSample, candidates: Candidate[], decimalMark: DecimalMark): Candidate[] {
  const ofKind = (...kinds: TimeKind[]): Candidate[] => candidates.filter(({ kind }) => kinds.includes(kind));
  const rank = ofKind('instant', 'wall', 'digits')[0]?.rank;
  const best = [ofKind('instant'), ofKind('wall', 'digits')].map((all) => all.filter((one) => one.rank === rank));
  const [first, ...others] = best[0].length > 0 ? best[0] : best[1];
  const inUtc = ({ field }: Candidate): boolean => /utc|gmt/i.test(sample.headers[field]);
  const rival = others.find((other) => !readsAlike(first, other, decimalMark));
  if (rival !== undefined && inUtc(rival) !== inUtc(first)) return [inUtc(rival) ? rival : first];
  if (rival !== undefined) throw twoColumns(sample, 'time', first.field, rival.field);
  if (first !== undefined) return [first];

  // Dates and times of day may be bare digits, as in 090204 and 063821.
  const isDate = ({ field, kind }: Candidate): boolean =>
    kind === 'date' || (kind === 'relative' && /^(utc|local)?date$/.test(parseHeader(sample.headers[field]).key));
  for (const date of candidates.filter(isDate)) {
    const clock = ofKind('clock', 'relative').find((other) => {
      const joined = parseWrittenTime(joinDateAndClock(date.cells[0], other.cells[0]), undefined);
      return !isDate(other) && other.rank < TIME_NAMES.length - 1 && inUtc(other) >= inUtc(date) && joined?.hasClock;
    });
    if (clock !== undefined) return [clock, date];
  }
  return [...ofKind('serial-days'), ...ofKind('relative'), ...candidates].slice(0, 1);
}

export function twoColumns(sample: TableSample, role: string, first: number, second: number): UserError {
  const [a, b] = [first, second].map((field) => sample.headers[field]);
  const name = a === b ? String(first + 1) : a;
  return new UserError(
    'bad-input',
    `the columns ${quoted(a)} and ${quoted(b)} could both be the ${role}, and they differ. ` +
      `Choose one, as in --column ${/^\w+$/.test(name) ? `${role}=${name}` : quoted(`${role}=${name}`)}.`,
  );
}

/** A spreadsheet shows 1468195815 as 1.4682E+09, and saves it so. */
function refuseRoundedTimes(header: string, cells: readonly string[]): void {
  const stepsMs = cells.map((cell) => {
    const match = /^\d[.,]?(\d*)e\+?(\d+)$/i.exec(cell);
    return match ? epochTextToMs(`1e${match[2]}`) / 10 ** match[1].length : 0;
  });
  if (cells.length === 0 || Math.min(...stepsMs) < MINUTE_MS) return;
  throw new UserError(
    'bad-input',
    `the times in ${quoted(header)} were rounded, as in ${cells[0]}. Save the file again with all their digits.`,
  );
}

export function parseStart({ start = '', timezone = 'UTC', dateOrder }: TimeOptions): number {
  const written = parseWrittenTime(start, dateOrder);
  if (written === undefined || Number.isNaN(written.wallMs) || (written.fits === 'either' && dateOrder === undefined)) {
    throw new UserError('usage', `--start ${quoted(start)} is not a time like 2024-05-01T08:30:00Z.`);
  }
  const { wallMs, offsetMs } = written;
  return offsetMs === undefined ? TimeZone.named(timezone).firstInstant(wallMs) : wallMs - offsetMs;
}

/** `named` holds the fields that the user or the order of columns has settled. Undefined if no column is a time. */
export function findTimeColumns(
  sample: TableSample,
  named: { readonly time?: number; readonly date?: number },
  decimalMark: DecimalMark,
  options: TimeOptions,
): TimeColumns | undefined {
  const candidates = sample.headers
    .map((header, field) => ({ field, rank: field === named.time ? -0.5 : rankOf(parseHeader(header), TIME_NAMES) }))
    .filter(({ field, rank }) => rank !== -1 || field === named.date)
    .map(({ field, rank }) => ({ field, rank, cells: filledCells(sample, field) }))
    .map((column) => ({ ...column, kind: kindOfTimes(column.cells, decimalMark) }))
    .map(midnightsAsDates)
    .sort((a, b) => a.rank - b.rank);
  const namedTime = candidates.find(({ field }) => field === named.time);
  const eligible = candidates.filter(
    ({ field, kind }) =>
      namedTime === undefined || field === named.time || (namedTime.kind === 'clock' && kind === 'date'),
  );
  const [time, date] = chooseFields(
    sample,
    eligible.filter(({ field }) => field !== named.date),
    decimalMark,
  );
  if (time === undefined) return undefined;

  const header = sample.headers[time.field];
  const dateField = named.date ?? date?.field;
  const { units, fullKey } = parseHeader(header);
  const namesUtc = /(utc|gmt)(?! ?[+-])/i.test(header);
  const zone = namesUtc ? 'UTC' : (options.timezone ?? /(?:utc|gmt) ?[+-][\d:]+/i.exec(header)?.[0]);
  const style = { zone, dateOrder: options.dateOrder };
  if (dateField !== undefined) return { field: time.field, dateField, style: { ...style, numbers: 'digits' } };

  const example = `${quoted(header)} has values like ${quoted(time.cells[0] ?? '')}`;
  if (time.kind === 'clock')
    throw new UserError('bad-input', `${example}, with no date. Name its column with --column date=HEADER.`);
  if (time.kind === 'date' && new Set(time.cells).size < time.cells.length) {
    throw new UserError('bad-input', `${example}, with no time of day. Name its column with --column time=HEADER.`);
  }
  if (time.kind === 'relative') {
    if (options.start === undefined) {
      throw new UserError(
        'bad-input',
        `${example}, which count from an unknown moment. Give it, as in --start 2024-05-01T08:30:00Z.`,
      );
    }
    const unit = [...units, /[a-zµ]*$/.exec(time.cells[0].slice(-12))?.[0] ?? '', fullKey].find((name) =>
      MS_PER_UNIT.has(name),
    );
    return {
      field: time.field,
      style: { numbers: 'relative', startMs: parseStart(options), unitMs: MS_PER_UNIT.get(unit ?? 's') },
    };
  }
  if (time.kind === 'instant') refuseRoundedTimes(header, time.cells);
  const numbers = time.kind === 'digits' || time.kind === 'serial-days' ? time.kind : 'epoch';
  return { field: time.field, style: { ...style, numbers } };
}
