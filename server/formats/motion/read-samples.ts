import { SAMPLE } from '../../core/motion.ts';
import { quoted } from '../../core/wording.ts';
import { decimalAt } from '../cells/decimal-bytes.ts';
import { normaliseNumber } from '../cells/number.ts';
import { cellText, isMissing } from '../cells/text.ts';
import { AXES, namesAxes, unitSpelt } from '../csv/axis-columns.ts';
import { isFiller } from '../csv/filler.ts';
import { participantReader } from '../csv/participant-reader.ts';
import { type Batch, type BlockRows, type ColumnReader, readRows } from '../csv/read-rows.ts';
import type { Cells } from '../csv/row-scanner.ts';
import { readRecords } from '../csv/semicolons.ts';
import { CellTexts, legacyTextOf, TextReader, type TextRule } from '../csv/text-reader.ts';
import type { TimeEvidence } from '../csv/time-reader.ts';
import { LIMITS } from '../limits.ts';
import { type BlockPlace, clockReader } from './clock-reader.ts';
import type { MotionLayout } from './layout.ts';
import { sourceReaders } from './own-export.ts';
import { UNIT_WORTH } from './scale.ts';

/** Text columns of a block's table, where its file has them. Otherwise the layout's source holds for all rows. */
export const DEVICE_MODEL = 'model';
export const DEVICE = 'device';

export interface SampleRows extends BlockRows {
  readonly time: TimeEvidence;
  /** A stored text that was not UTF-8. */
  readonly legacyText?: string;
}

/** Beyond any sensor in any unit. Loggers write such values for "none", and their squares would swamp every feature. */
const MAX_VALUE = 1e6;

/** A cell that is padded, or spelt in some other way, such as with its unit. */
function parseValue(text: string, { decimalMark, unit }: MotionLayout): number {
  const unitAt = text.search(/(?<=[\d\s])(?![eE][\d+−-])[a-z°]/i);
  const number = unitAt > 0 && unitSpelt(text.slice(unitAt)) === unit ? text.slice(0, unitAt).trim() : text;
  // No reading has a thousands separator, so 1,234 is a little over one.
  return Number(normaliseNumber(number.replace(/^([^.,]*)[.,]([^.,]*)$/, `$1${decimalMark}$2`), decimalMark));
}

/** Goes as far as the kernel found values, and gives that row. With no call in it, this loop boxes no number. */
function scalePlainValues(values: Float64Array, first: number, factor: number, target: Float64Array): number {
  let row = first;
  for (; row < target.length && Math.abs(values[row]) < MAX_VALUE; row++) target[row] = values[row] * factor + 0;
  return row;
}

function axisReader(axis: number, layout: MotionLayout): ColumnReader {
  const name = AXES[axis];
  const fields = [layout.fields[name], ...(layout.gravityFields ? [layout.gravityFields[axis]] : [])];
  const factor = UNIT_WORTH[layout.unit] * (layout.isInverted ? -1 : 1);
  const { decimalMark } = layout.dialect;
  const valueAt = ({ bytes, starts, ends }: Cells, row: number, batch: Batch, noun: string): number => {
    const plain = decimalAt(bytes, starts[row], ends[row], decimalMark);
    if (Math.abs(plain) < MAX_VALUE) return plain;
    const text = cellText(bytes, starts[row], ends[row]);
    const value = parseValue(text, layout);
    if (Math.abs(value) < MAX_VALUE) return value;
    batch.reject(row, isMissing(text) ? `no ${noun}` : `${quoted(text)} is not a value of ${noun}`);
    return Number.NaN;
  };
  return {
    column: SAMPLE[name],
    fields: fields.map((field) => ({ field, isNumber: true, isRequired: true })),
    read([own, gravity]: readonly Cells[], target: Float64Array, batch: Batch): void {
      const { values } = own;
      const nextToRead = (row: number): number => (gravity ? row : scalePlainValues(values, row, factor, target));
      for (let row = nextToRead(0); row < target.length; row = nextToRead(row + 1)) {
        let value = Math.abs(values[row]) < MAX_VALUE ? values[row] : valueAt(own, row, batch, name);
        if (gravity !== undefined) value += valueAt(gravity, row, batch, `gravity ${name}`);
        // Adding 0 turns -0 into 0.
        target[row] = value * factor + 0;
      }
    },
  };
}

function textReaders({ fields, format }: MotionLayout): ColumnReader[] {
  const bounded = (text: string, noun: string): ReturnType<TextRule> =>
    text.length <= LIMITS.participantIdLength
      ? text
      : { fault: `the ${noun} is longer than ${LIMITS.participantIdLength} characters` };
  // In HHAR, `null` is the label of the time between activities.
  const asLabel: TextRule = (text: string): ReturnType<TextRule> =>
    isMissing(text) && !(text === 'null' && (format === 'hhar' || format === 'modetrail'))
      ? null
      : bounded(text, 'label');
  const asDevice: TextRule = (text: string): ReturnType<TextRule> => bounded(text, "device's name");
  const columns = [
    [SAMPLE.label, fields.label, asLabel],
    [DEVICE_MODEL, fields.model, asDevice],
    [DEVICE, fields.device, asDevice],
  ] as const;
  return columns.flatMap(([column, field, rule]) =>
    field === undefined ? [] : new TextReader(column, field, false, new CellTexts(rule)),
  );
}

/** Reads a block of whole records as samples in m/s² or rad/s, with a column that names their participants. */
export function readSamples(block: Uint8Array, layout: MotionLayout, place: BlockPlace = {}): SampleRows {
  const participants = participantReader(layout.fields.participant, layout.participant);
  const times = clockReader(layout, participants, place);
  const readers = [participants, times, ...AXES.map((_, axis) => axisReader(axis, layout)), ...textReaders(layout)];
  if (layout.format === 'modetrail') readers.push(...sourceReaders(layout.headers));
  const format = {
    dialect: layout.dialect,
    readers,
    isFiller: (cells: readonly string[]): boolean => isFiller(cells, layout, namesAxes),
  };
  const read = (lines: Uint8Array): BlockRows => readRows(lines, format);
  return {
    ...(layout.hasSemicolons ? readRecords(block, read) : read(block)),
    time: times.evidence ?? { zoneless: 0, dayFirst: 0, monthFirst: 0, repeatedTimes: [] },
    legacyText: legacyTextOf(readers),
  };
}
