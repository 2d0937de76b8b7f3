/** Finds, in the first bytes of a file, its delimiter, its header and some rows to judge its columns by. */
import { UserError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording.ts';
import { decodeText, isMissing } from '../cells/text.ts';
import { LIMITS } from '../limits.ts';
import { rowTooLong } from './blocks.ts';
import { RecordSplitter } from './record.ts';

export interface TableSample {
  readonly delimiter: number;
  /** `column 1` and so on, for a file with no header. */
  readonly headers: readonly string[];
  readonly hasHeader: boolean;
  /** The cells of a row of units under the header. */
  readonly units?: readonly string[];
  /** Trimmed cells of the first rows of data. */
  readonly rows: readonly (readonly string[])[];
  /** The bytes and lines before the data. */
  readonly dataOffset: number;
  readonly linesBeforeData: number;
}

interface SampledRecord {
  readonly cells: string[];
  readonly offset: number;
  readonly line: number;
}

const DELIMITERS = [...Buffer.from(',;\t| ')];
const SAMPLED_ROWS = 200;
/** Where headers nearly always are; looking there first spares splitting a thousand rows five ways. */
const USUAL_LEADING_ROWS = 12;

const SPREADSHEET_ERROR = /^\s*#(DIV\/0!|N\/A|NAME\?|NULL!|NUM!|REF!|VALUE!)\s*$/;

export function isComment(cells: readonly string[]): boolean {
  return /^\s*(#|\/\/)/.test(cells[0]) && !SPREADSHEET_ERROR.test(cells[0]);
}

export function isBlank(cells: readonly string[]): boolean {
  // DOS programs end a file with Ctrl-Z.
  return cells.every((cell) => isMissing(cell.replace('\u001a', '').trim()));
}

function* recordsOf(head: Buffer, delimiter: number, from: SampledRecord | undefined): Generator<SampledRecord> {
  const splitter = new RecordSplitter(delimiter);
  for (let offset = from?.offset ?? 0, line = from?.line ?? 0; offset < head.length; line += splitter.lines) {
    const next = splitter.split(head, offset, head.length);
    if (next - offset > LIMITS.rowBytes) throw rowTooLong();
    if (splitter.fields > LIMITS.columns && delimiter !== DELIMITERS.at(-1)) {
      throw new UserError(
        'bad-input',
        `line ${line + 1} has more than the limit of ${formatCount(LIMITS.columns)} columns.`,
      );
    }
    yield { cells: splitter.texts(head, decodeText).map((cell) => cell.trim()), offset, line };
    offset = next;
  }
}

export function firstRecords(head: Buffer, delimiter: number, count: number, from?: SampledRecord): SampledRecord[] {
  const records: SampledRecord[] = [];
  for (const record of recordsOf(head, delimiter, from)) {
    if (!isBlank(record.cells) && records.push(record) === count) break;
  }
  return records;
}

/** A row under the header that gives units, as in `,s,deg,deg`, has no value, and names a sure unit or uses brackets. */
function isUnitsRow(cells: readonly string[]): boolean {
  const hasNoValue = cells.every((cell) => /^\D{0,20}$|^.?iso ?8601.?$|^.?m\/s\^?2.?$/i.test(cell));
  return hasNoValue && cells.some((cell) => /^(deg|°|m\/s|rad\/s|m?g$|[([].*[)\]]$)/i.test(cell));
}

function sampleFrom(head: Buffer, delimiter: number, first: SampledRecord, hasHeader: boolean): TableSample {
  const records = firstRecords(head, delimiter, SAMPLED_ROWS, first).slice(hasHeader ? 1 : 0);
  const units = hasHeader && records.length > 0 && isUnitsRow(records[0].cells) ? records.shift()?.cells : undefined;
  return {
    delimiter,
    headers: first.cells.map((cell, field) => (hasHeader ? cell.replace(/^#+ */, '') : `column ${field + 1}`)),
    hasHeader,
    units,
    rows: records.map((record) => record.cells),
    dataOffset: records[0]?.offset ?? head.length,
    linesBeforeData: records[0]?.line ?? 0,
  };
}

/** The first row with as many fields as most rows have, by the delimiter that gives the most such rows. */
function firstRegularRow(head: Buffer, delimiters: readonly number[]): { delimiter: number; record: SampledRecord } {
  const candidates = delimiters.map((delimiter) => {
    const all = firstRecords(head, delimiter, SAMPLED_ROWS);
    const records = all.filter((record) => !isComment(record.cells));
    const rowsOfWidth = new Map<number, number>();
    for (const { cells } of records) rowsOfWidth.set(cells.length, (rowsOfWidth.get(cells.length) ?? 0) + 1);
    const [width, rows] = [...rowsOfWidth].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
    const record = records.find(({ cells }) => cells.length === width) ?? all[0];
    // Commas and spaces also stand inside cells, so any other delimiter that fits about as well is the true one.
    const weight = delimiter === DELIMITERS[0] ? 0.9 : delimiter === DELIMITERS.at(-1) ? 0.5 : 1;
    return { delimiter, record, score: width > 1 ? rows * weight : 0 };
  });
  return candidates.filter(({ record }) => record !== undefined).sort((a, b) => b.score - a.score)[0];
}

/**
 * `head` holds whole lines from the start of a file that is not blank. Its header is the first row that `isHeader`
 * accepts; failing that, the first regular row, unless that is data.
 */
export function sampleTable(head: Buffer, isHeader: (cells: readonly string[]) => boolean): TableSample {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(head.toString('latin1', 0, 10))?.[1].charCodeAt(0);
  const delimiters = declared === undefined ? DELIMITERS : [declared];
  for (const depth of [USUAL_LEADING_ROWS, LIMITS.leadingRows + 1]) {
    const headers = delimiters.flatMap((delimiter) =>
      firstRecords(head, delimiter, depth).flatMap((record, index, records) => {
        // A title may name the columns too, but the rows under it are not as wide as it is.
        const below = records.slice(index + 1, index + 4).map(({ cells }) => cells.length);
        const fits = below.length === 0 || below.includes(record.cells.length);
        return isHeader(record.cells) ? { delimiter, record, fits, isComment: isComment(record.cells) } : [];
      }),
    );
    const [best] = headers.sort((a, b) => +b.fits - +a.fits || +a.isComment - +b.isComment);
    if (best !== undefined) return sampleFrom(head, best.delimiter, best.record, true);
  }
  const regular = firstRegularRow(head, delimiters);
  if (regular === undefined) throw new UserError('bad-input', 'it has only empty rows.');
  const numericCells = regular.record.cells.filter((cell) => /^[NSEW(+-]? ?\d|^POINT/i.test(cell)).length;
  return sampleFrom(head, regular.delimiter, regular.record, numericCells < 2);
}
