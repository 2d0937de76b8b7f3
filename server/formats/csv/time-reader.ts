import { SECOND_MS, TimeZone } from '../../core/time-zone.ts';
import { quoted } from '../../core/wording.ts';
import { IsoTimeReader } from '../cells/iso-time.ts';
import { type DecimalMark, normaliseNumber } from '../cells/number.ts';
import {
  EARLIEST_TIME_MS,
  epochTextToMs,
  epochToMs,
  LATEST_TIME_MS,
  MS_PER_UNIT,
  serialDayToWallMs,
  wholeMs,
} from '../cells/numeric-time.ts';
import { cellText, isMissing } from '../cells/text.ts';
import { type DateOrder, parseWrittenTime } from '../cells/written-time.ts';
import type { Batch, ColumnReader } from './read-rows.ts';
import type { Cells, WantedField } from './row-scanner.ts';

/** How a file writes its times. */
export interface TimeStyle {
  /** What a cell that is one number counts. Any other cell is read as a written date. */
  readonly numbers: 'epoch' | 'serial-days' | 'relative' | 'digits';
  /** For relative times. */
  readonly startMs?: number;
  readonly unitMs?: number;
  /** The zone of times that name none. If unknown, they are read as UTC and counted. */
  readonly zone?: string;
  readonly dateOrder?: DateOrder;
}

/** A wall time that clocks showed twice, because they were put back. */
export interface RepeatedTime {
  readonly line: number;
  readonly participant: string;
  readonly wallMs: number;
}

/** What reading times has shown, from which the whole file's style is settled. */
export interface TimeEvidence {
  zoneless: number;
  dayFirst: number;
  monthFirst: number;
  /** A date that is one day read day first and another read month first. */
  doubtfulDate?: string;
  readonly repeatedTimes: RepeatedTime[];
}

export interface TimeSource {
  readonly field: number;
  /** Where the date stands, if `field` has only the time of day. */
  readonly dateField?: number;
  readonly style: TimeStyle;
  readonly decimalMark: DecimalMark;
  /** Lines of the block whose repeated wall time is the later of the two instants. */
  readonly laterLines?: ReadonlySet<number>;
  participantOf(batch: Batch, row: number): string;
}

/** A number's text, without a unit such as `s` after it. */
export function timeNumberText(text: string, decimalMark: DecimalMark): string | undefined {
  const unit = /[a-zµ]{1,12}$/i.exec(text.slice(-13))?.[0];
  const bare = unit !== undefined && MS_PER_UNIT.has(unit.toLowerCase()) ? text.slice(0, -unit.length).trim() : text;
  return normaliseNumber(bare, decimalMark);
}

/** Reads times of any spelling into milliseconds since 1970. */
export class TimeReader implements ColumnReader {
  readonly column: string;
  readonly fields: readonly WantedField[];
  readonly evidence: TimeEvidence = { zoneless: 0, dayFirst: 0, monthFirst: 0, repeatedTimes: [] };
  private readonly source: TimeSource;
  private readonly zone?: TimeZone;
  private readonly iso = new IsoTimeReader();

  constructor(column: string, source: TimeSource) {
    const { field, dateField, style } = source;
    this.column = column;
    this.source = source;
    this.fields = (dateField === undefined ? [field] : [field, dateField]).map((field) => ({
      field,
      isNumber: true,
      isRequired: true,
    }));
    this.zone = style.zone === undefined ? undefined : TimeZone.named(style.zone);
  }

  read(cells: readonly Cells[], target: Float64Array, batch: Batch): void {
    const { values } = cells[0];
    const isEpoch = this.source.style.numbers === 'epoch' && cells.length === 1;
    for (let row = 0; row < target.length; row++) {
      const timeMs = isEpoch && values[row] >= 0 ? epochToMs(values[row]) : this.readCell(cells, row, batch);
      target[row] = timeMs;
      if (timeMs >= EARLIEST_TIME_MS && timeMs < LATEST_TIME_MS) continue;
      const text = textOf(cells, row);
      if (isMissing(text)) batch.reject(row, 'no time');
      else batch.reject(row, `${quoted(text)} is not a time${Number.isNaN(timeMs) ? '' : ' between 1973 and 2100'}`);
    }
  }

  private readCell(cells: readonly Cells[], row: number, batch: Batch): number {
    const { iso } = this;
    const { bytes, starts, ends } = cells[0];
    const date: Cells | undefined = cells[1];
    const isIso =
      date === undefined
        ? iso.read(bytes, starts[row], ends[row])
        : date.ends[row] - date.starts[row] === 10 &&
          iso.readClock(bytes, starts[row], ends[row], IsoTimeReader.dateAt(bytes, date.starts[row]));
    if (isIso) return Number.isNaN(iso.offsetMs) ? this.placeInZone(iso.wallMs, row, batch) : iso.wallMs - iso.offsetMs;

    const { style, decimalMark } = this.source;
    const text = textOf(cells, row);
    const number = style.numbers === 'digits' || date !== undefined ? undefined : timeNumberText(text, decimalMark);
    if (number === undefined) return this.readWritten(text, row, batch);
    if (style.numbers === 'serial-days') return this.placeInZone(serialDayToWallMs(Number(number)), row, batch);
    if (style.numbers === 'epoch') return epochTextToMs(number);
    return (style.startMs ?? Number.NaN) + wholeMs(Number(number) * (style.unitMs ?? SECOND_MS));
  }

  private readWritten(text: string, row: number, batch: Batch): number {
    const written = parseWrittenTime(text, this.source.style.dateOrder);
    if (written === undefined) return Number.NaN;
    if (written.fits === 'dmy') this.evidence.dayFirst++;
    else if (written.fits === 'mdy') this.evidence.monthFirst++;
    else if (written.fits === 'either') this.evidence.doubtfulDate ??= text;
    if (written.unknownZone !== undefined && this.zone === undefined) {
      batch.reject(row, `the zone ${written.unknownZone} has several meanings: name it with --timezone`);
    }
    if (written.offsetMs !== undefined) return written.wallMs - written.offsetMs;
    return this.placeInZone(written.wallMs, row, batch);
  }

  private placeInZone(wallMs: number, row: number, batch: Batch): number {
    if (!(wallMs > 0 && wallMs < LATEST_TIME_MS)) return wallMs;
    if (this.zone === undefined) {
      this.evidence.zoneless++;
      return wallMs;
    }
    const firstMs = this.zone.firstInstant(wallMs);
    const lastMs = this.zone.lastInstant(wallMs);
    if (lastMs <= firstMs || batch.isRejected(row)) return firstMs;
    const line = batch.rowLines[row];
    this.evidence.repeatedTimes.push({ line, participant: this.source.participantOf(batch, row), wallMs });
    return this.source.laterLines?.has(line) ? lastMs : firstMs;
  }
}

export const MIDNIGHT = /[T ]0?0:00(:00(\.0+)?)?Z?$/;

/** A spreadsheet gives a date the time 00:00, which must not hide the real time in the next column. */
export function joinDateAndClock(date: string, clock: string): string {
  if (isMissing(date) || isMissing(clock)) return '';
  return `${date.replace(MIDNIGHT, '')} ${clock}`;
}

function textOf(cells: readonly Cells[], row: number): string {
  const [time, date] = cells.map(({ bytes, starts, ends }) => cellText(bytes, starts[row], ends[row]));
  return date === undefined ? time : joinDateAndClock(date, time);
}
