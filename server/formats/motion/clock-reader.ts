import { SAMPLE } from '../../core/motion.ts';
import { PARTICIPANT } from '../../core/point-columns.ts';
import { quoted } from '../../core/wording.ts';
import { decimalAt, thousandsAt } from '../cells/decimal-bytes.ts';
import { EARLIEST_TIME_MS, LATEST_TIME_MS } from '../cells/numeric-time.ts';
import { cellText, isMissing } from '../cells/text.ts';
import type { Batch, ColumnReader } from '../csv/read-rows.ts';
import type { Cells } from '../csv/row-scanner.ts';
import { type TimeEvidence, TimeReader, timeNumberText } from '../csv/time-reader.ts';
import { type Clock, epochUnitOf, unitMsOf } from './clock.ts';
import type { MotionLayout } from './layout.ts';

/** Reads times into milliseconds, to the microsecond. */
export interface ClockReader extends ColumnReader {
  readonly evidence?: TimeEvidence;
}

/** Where a block stands in its file. */
export interface BlockPlace {
  readonly index?: number;
  /** Lines of the block whose repeated wall time is the later of the two instants. */
  readonly laterLines?: ReadonlySet<number>;
}

const [ZERO, COLON, DOT, COMMA] = Buffer.from('0:.,');
const US_PER_MS = 1000;

/** The microseconds that a written time has beyond its last whole millisecond. */
function microsecondsAt(bytes: Buffer, start: number, end: number): number {
  let at = start + 3;
  while (at < end && !((bytes[at] === DOT || bytes[at] === COMMA) && bytes[at - 3] === COLON)) at++;
  let us = 0;
  for (let weight = 1e5; ++at < end && (bytes[at] - ZERO) >>> 0 < 10; weight /= 10) {
    if (weight < US_PER_MS) us += weight * (bytes[at] - ZERO);
  }
  return Math.round(us);
}

function writtenReader(times: TimeReader): ClockReader {
  return {
    column: times.column,
    fields: times.fields,
    evidence: times.evidence,
    read(cells: readonly Cells[], target: Float64Array, batch: Batch): void {
      times.read(cells, target, batch);
      const { bytes, starts, ends } = cells[0];
      for (let row = 0; row < target.length; row++) {
        target[row] = (target[row] * US_PER_MS + microsecondsAt(bytes, starts[row], ends[row])) / US_PER_MS;
      }
    },
  };
}

function numberReader(
  clock: Clock & { kind: 'epoch' | 'counter' },
  { fields, dialect, decimalMark }: MotionLayout,
): ClockReader {
  const isEpoch = clock.kind === 'epoch';
  const { starts: clockStarts = [], refusesZero = false } = isEpoch ? {} : clock;
  const unitUs = unitMsOf(clock.unit) * US_PER_MS;
  const countsNs = clock.unit === 'ns';
  const earliestMs = isEpoch ? EARLIEST_TIME_MS : -LATEST_TIME_MS;
  const toUs = (value: number): number =>
    Math.round(value * (isEpoch ? unitMsOf(epochUnitOf(value)) * US_PER_MS : unitUs));
  const longCellUs = (bytes: Buffer, start: number, end: number): number => {
    const us = countsNs && (!isEpoch || end - start > 17) ? thousandsAt(bytes, start, end) : Number.NaN;
    if (!Number.isNaN(us)) return us;
    const value = decimalAt(bytes, start, end, dialect.decimalMark);
    if (!Number.isNaN(value)) return toUs(value);
    // Padded or quoted digits must round as bare ones do.
    const text = timeNumberText(cellText(bytes, start, end), decimalMark) ?? '';
    return countsNs && /^\d{18,19}$/.test(text)
      ? thousandsAt(Buffer.from(text), 0, text.length)
      : toUs(Number(text || 'NaN'));
  };
  const shiftUs = (us: number): number => {
    const { countedMs, startMs } = clockStarts.findLast((start) => start.countedMs * US_PER_MS <= us) ?? clockStarts[0];
    return Math.round((startMs - countedMs) * US_PER_MS);
  };
  return {
    column: SAMPLE.time,
    fields: [{ field: fields.time as number, isNumber: true, isRequired: true, inThousands: countsNs }],
    read([{ bytes, starts, ends, values }]: readonly Cells[], target: Float64Array, batch: Batch): void {
      for (let row = 0; row < target.length; row++) {
        const length = ends[row] - starts[row];
        const isThousands = countsNs && length > 15;
        // Through the array, since a variable that may hold the result of a call is boxed.
        if (Number.isNaN(values[row]) || (isThousands && isEpoch && length <= 17))
          target[row] = longCellUs(bytes, starts[row], ends[row]);
        else if (isThousands) target[row] = values[row];
        else target[row] = toUs(values[row]);
        const us = target[row];
        const timeMs = (us + (clockStarts.length > 0 ? shiftUs(us) : 0)) / US_PER_MS;
        target[row] = timeMs;
        if (timeMs >= earliestMs && timeMs < LATEST_TIME_MS && !(us === 0 && refusesZero)) continue;
        const text = cellText(bytes, starts[row], ends[row]);
        const range = isEpoch && !Number.isNaN(us) ? ' between 1973 and 2100' : '';
        batch.reject(
          row,
          isMissing(text) ? 'no time' : us === 0 ? 'the time is 0' : `${quoted(text)} is not a time${range}`,
        );
      }
    },
  };
}

/** A bad row keeps its place in time. */
function rateReader({ rateHz, startMs = 0, firstRows }: Clock & { kind: 'rate' }, index: number): ClockReader {
  let next = firstRows?.[index] ?? 0;
  return {
    column: SAMPLE.time,
    fields: [],
    read(_: readonly Cells[], target: Float64Array): void {
      for (let row = 0; row < target.length; row++) {
        target[row] = (startMs * US_PER_MS + Math.round((1e6 * next++) / rateHz)) / US_PER_MS;
      }
    },
  };
}

export function clockReader(
  layout: MotionLayout,
  participants: ColumnReader,
  { index = 0, laterLines }: BlockPlace,
): ClockReader {
  const { clock, fields, decimalMark } = layout;
  if (clock.kind === 'rate') return rateReader(clock, index);
  if (clock.kind !== 'written') return numberReader(clock, layout);
  const participantOf = (batch: Batch, row: number): string =>
    participants.texts?.[batch.valuesOf(PARTICIPANT)[row]] ?? '';
  const source = { field: fields.time as number, dateField: fields.date, style: clock.style, decimalMark };
  return writtenReader(new TimeReader(SAMPLE.time, { ...source, laterLines, participantOf }));
}
