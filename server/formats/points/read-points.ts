import { keptColumn, PARTICIPANT, POINT } from '../../core/point-columns.ts';
import { METRES_PER_UNIT, normaliseNumber, parseQuantity, STEP_UNITS } from '../cells/number.ts';
import { isMissing } from '../cells/text.ts';
import { isFiller } from '../csv/filler.ts';
import { parseHeader } from '../csv/header.ts';
import { readNumbers } from '../csv/number-reader.ts';
import { participantReader } from '../csv/participant-reader.ts';
import { type Batch, type BlockRows, type ColumnReader, readRows } from '../csv/read-rows.ts';
import type { Cells } from '../csv/row-scanner.ts';
import { CellTexts, legacyTextOf, TextReader, type TextRule } from '../csv/text-reader.ts';
import { type TimeEvidence, TimeReader } from '../csv/time-reader.ts';
import type { PointLayout } from './layout.ts';
import { type PositionEvidence, positionReaders } from './position-readers.ts';
import { namesCoordinates } from './roles.ts';

export interface PointRows extends BlockRows {
  readonly time: TimeEvidence;
  readonly position: PositionEvidence;
  /** A stored text that was not UTF-8. */
  readonly legacyText?: string;
}

export interface BlockSettings {
  readonly laterLines?: ReadonlySet<number>;
  readonly usesKernel?: boolean;
}

function stepsReader(field: number, { steps, decimalMark }: PointLayout): ColumnReader {
  return {
    column: steps === 'per-row' ? POINT.newSteps : POINT.steps,
    fields: [{ field, isNumber: true, isRequired: false }],
    read([cells]: readonly Cells[], target: Float64Array, batch: Batch): void {
      readNumbers(cells, target, batch, 'a step count', (text) => parseQuantity(text, decimalMark, STEP_UNITS));
    },
  };
}

function accuracyReader(field: number, { headers, decimalMark }: PointLayout): ColumnReader {
  const unit = parseHeader(headers[field]).units.find((name) => METRES_PER_UNIT.has(name)) ?? 'm';
  const metresPerUnit = METRES_PER_UNIT.get(unit) as number;
  const units = new Map([...METRES_PER_UNIT].map(([name, metres]) => [name, metres / metresPerUnit]));
  return {
    column: POINT.accuracy,
    fields: [{ field, isNumber: true, isRequired: false }],
    read([cells]: readonly Cells[], target: Float64Array, batch: Batch): void {
      readNumbers(cells, target, batch, 'an accuracy', (text) => parseQuantity(text, decimalMark, units));
      // Devices write a negative accuracy for an unknown one.
      for (let row = 0; row < target.length; row++) {
        target[row] = target[row] < 0 ? Number.NaN : target[row] * metresPerUnit;
      }
    },
  };
}

function optionalReaders(layout: PointLayout): ColumnReader[] {
  const { steps, accuracy, label } = layout.fields;
  const asText: TextRule = (text: string): string | null => (isMissing(text) ? null : text);
  const withDecimalPoint: TextRule = (text: string): ReturnType<TextRule> =>
    asText((layout.decimalMark === ',' && text.includes(',') && normaliseNumber(text, ',')) || text);
  return [
    ...(steps === undefined ? [] : [stepsReader(steps, layout)]),
    ...(accuracy === undefined ? [] : [accuracyReader(accuracy, layout)]),
    ...(label === undefined ? [] : [new TextReader(POINT.label, label, false, new CellTexts(asText))]),
    ...layout.kept.map(
      ({ name, field }) => new TextReader(keptColumn(name), field, false, new CellTexts(withDecimalPoint)),
    ),
  ];
}

/** Reads a block of whole records as points, with a column that names their participants. */
export function readPoints(block: Uint8Array, layout: PointLayout, settings: BlockSettings = {}): PointRows {
  const participants = participantReader(layout.fields.participant, layout.participant);
  const times = new TimeReader(POINT.time, {
    field: layout.fields.time,
    dateField: layout.fields.date,
    style: layout.time,
    decimalMark: layout.decimalMark,
    laterLines: settings.laterLines,
    participantOf: (batch: Batch, row: number): string => participants.texts?.[batch.valuesOf(PARTICIPANT)[row]] ?? '',
  });
  const position = { positions: 0, fitAsRead: 0, fitSwapped: 0 };
  const readers = [participants, times, ...positionReaders(layout, position), ...optionalReaders(layout)];
  const format = {
    dialect: layout.dialect,
    readers,
    isFiller: (cells: readonly string[]): boolean => isFiller(cells, layout, namesCoordinates),
  };
  const rows = readRows(block, format, settings.usesKernel);
  return { ...rows, time: times.evidence, position, legacyText: legacyTextOf(readers) };
}
