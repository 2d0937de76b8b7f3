import { UserError } from '../../core/errors.ts';
import { keptColumn, PARTICIPANT, POINT } from '../../core/point-columns.ts';
import { quoted } from '../../core/wording.ts';
import { METRES_PER_UNIT, normaliseNumber, parseQuantity, STEP_UNITS } from '../cells/number.ts';
import { isMissing } from '../cells/text.ts';
import { parseHeader } from '../csv/header.ts';
import { readNumbers } from '../csv/number-reader.ts';
import { type Batch, type BlockRows, type ColumnReader, readRows } from '../csv/read-rows.ts';
import type { Cells } from '../csv/row-scanner.ts';
import { isBlank, isComment } from '../csv/sample.ts';
import { CellTexts, TextReader, type TextRule } from '../csv/text-reader.ts';
import { type TimeEvidence, TimeReader } from '../csv/time-reader.ts';
import { LIMITS } from '../limits.ts';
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

const participantRule: TextRule = (text: string): ReturnType<TextRule> => {
  if (text === '') return { fault: 'no participant' };
  if (text.length <= LIMITS.participantIdLength) return text;
  return { fault: `the participant's id is longer than ${LIMITS.participantIdLength} characters` };
};

const MAX_KNOWN_PARTICIPANTS = 500_000;
let knownParticipants = new CellTexts(participantRule);

function participantReader({ fields, participant }: PointLayout): ColumnReader {
  if (knownParticipants.size > MAX_KNOWN_PARTICIPANTS) knownParticipants = new CellTexts(participantRule);
  if (fields.participant !== undefined) return new TextReader(PARTICIPANT, fields.participant, true, knownParticipants);
  const read = (_: readonly Cells[], target: Float64Array): void => void target.fill(0);
  return { column: PARTICIPANT, fields: [], texts: [participant], read };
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

function isFiller(cells: readonly string[], { headers, fields }: PointLayout): boolean {
  if (isBlank(cells) || isComment(cells) || /^\W*sep=/i.test(cells[0])) return true;
  const time = cells[fields.time]?.trim() ?? '';
  const hasValues = cells.some((cell) => /^\W*\d/.test(cell) && !headers.includes(cell.trim()));
  if (time !== headers[fields.time] && (hasValues || !namesCoordinates(cells))) return false;
  const usedFields = Object.values(fields).filter((field) => field !== undefined);
  const keyAt = (row: readonly string[], field: number): string => parseHeader(row[field] ?? '').key;
  if (usedFields.every((field) => keyAt(cells, field) === keyAt(headers, field))) return true;
  // Reading on would put the values under this header into the wrong columns.
  throw new UserError(
    'bad-input',
    `it has a second header with other columns, ${quoted(cells.join(','))}. Import its parts as separate files.`,
  );
}

/** Reads a block of whole records as points, with a column that names their participants. */
export function readPoints(block: Uint8Array, layout: PointLayout, settings: BlockSettings = {}): PointRows {
  const participants = participantReader(layout);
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
    isFiller: (cells: readonly string[]): boolean => isFiller(cells, layout),
  };
  const rows = readRows(block, format, settings.usesKernel);
  const legacyText = readers
    .map((reader) => (reader instanceof TextReader ? reader.legacyText : undefined))
    .find(Boolean);
  return { ...rows, time: times.evidence, position, legacyText };
}
