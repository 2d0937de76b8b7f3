/** Workbooks of Excel 97 to 2003, which phyphox long wrote. */

import { giveWay } from '../input/give-way.ts';
import { asDamage, type InputFile } from '../input/input-file.ts';
import { tableOfRows } from '../input/rows-to-csv.ts';
import type { Workspace } from '../input/workspace.ts';
import { LIMITS, overLimit } from '../limits.ts';
import { numberText, type Shown, shownByBuiltIn, shownByCode } from '../xlsx/number-formats.ts';
import type { Shared } from '../xlsx/sheet-rows.ts';
import type { Sheet } from '../xlsx/workbook.ts';
import { streamIn } from './compound-file.ts';
import { RECORD, recordsFrom, shortNumberAt, textsIn, type XlsRecord } from './records.ts';

const EXCEL_97 = 0x600;
const MAX_COLUMNS = 256;
const RECORDS_AT_ONCE = 4096;

interface Book extends Shared {
  /** The name of each worksheet, by where it begins. */
  readonly sheets: ReadonlyMap<number, string>;
}

function firstText(record: XlsRecord, start: number, lengthBytes?: 1): string {
  return textsIn(record, start, lengthBytes).next().value ?? '';
}

/** Undefined if the workbook is older still, or has a password. */
function readBook(stream: Buffer): Book | undefined {
  const book = { strings: [] as string[], countsFrom1904: false, sheets: new Map<number, string>() };
  const custom = new Map<number, Shown>();
  const formatIds: number[] = [];
  for (const record of recordsFrom(stream, 0)) {
    const { type, data } = record;
    if (type === RECORD.password || (type === RECORD.begin && data.readUInt16LE(0) !== EXCEL_97)) return undefined;
    if (type === RECORD.countsFrom1904) book.countsFrom1904 = data[0] === 1;
    else if (type === RECORD.numberFormat) custom.set(data.readUInt16LE(0), shownByCode(firstText(record, 2)));
    else if (type === RECORD.style) formatIds.push(data.readUInt16LE(2));
    else if (type === RECORD.sheet && data[5] === 0) book.sheets.set(data.readUInt32LE(0), firstText(record, 6, 1));
    else if (type === RECORD.sharedTexts) {
      for (const text of textsIn(record, 8)) {
        if (book.strings.push(text) > LIMITS.heldItems) throw overLimit('it has more', LIMITS.heldItems, 'texts');
      }
    }
  }
  return { ...book, styles: formatIds.map((id) => custom.get(id) ?? shownByBuiltIn(id)) };
}

/** The texts of a record's cells, from its column on. Undefined if it has none. */
function cellsOf(record: XlsRecord, { strings, styles, countsFrom1904 }: Book): string[] | undefined {
  const { type, data } = record;
  const shown = (value: number, styleAt: number): string =>
    numberText(String(value), styles[data.readUInt16LE(styleAt)] ?? 0, countsFrom1904);
  if (type === RECORD.sharedText) return [strings[data.readUInt32LE(6)] ?? ''];
  if (type === RECORD.text) return [firstText(record, 6)];
  if (type === RECORD.number) return [shown(data.readDoubleLE(6), 4)];
  // A formula whose result is a text has that in the next record.
  if (type === RECORD.formula) return [data.readUInt16LE(12) === 0xffff ? '' : shown(data.readDoubleLE(6), 4)];
  if (type !== RECORD.shortNumber && type !== RECORD.shortNumbers) return undefined;
  return Array.from({ length: (data.length - 4) / 6 }, (_, at) => shown(shortNumberAt(data, 6 + 6 * at), 4 + 6 * at));
}

/** Cells may come in any order, so a sheet is held whole. It has at most 65,536 rows. */
async function* sheetRows(stream: Buffer, start: number, book: Book): AsyncGenerator<string[][]> {
  const rows: string[][] = [];
  let [row, column, records] = [0, 0, 0];
  for (const record of recordsFrom(stream, start)) {
    if (++records % RECORDS_AT_ONCE === 0) await giveWay();
    const isResult = record.type === RECORD.formulaText;
    const cells = isResult ? [firstText(record, 0)] : cellsOf(record, book);
    if (cells === undefined) continue;
    if (!isResult) [row, column] = [record.data.readUInt16LE(0), record.data.readUInt16LE(2)];
    if (column + cells.length > MAX_COLUMNS) throw new Error('a cell lies outside its sheet');
    rows[row] ??= [];
    for (const [at, cell] of cells.entries()) rows[row][column + at] = cell;
  }
  yield Array.from(rows, (cells = []) => Array.from(cells, (cell = '') => cell));
}

/** Each sheet as a table; none if the file is another kind of Office file, or cannot be opened. */
export async function readOldSheets(file: InputFile, workspace: Workspace): Promise<Sheet[]> {
  const bytes = await workspace.seekable(file);
  if (bytes.size > LIMITS.heldBytes) throw overLimit('it is longer', LIMITS.heldBytes, 'bytes');
  try {
    const stream = streamIn(bytes.read(0, bytes.size), 'Workbook');
    const book = stream && readBook(stream);
    if (stream === undefined || book === undefined) return [];
    const sheets: Sheet[] = [];
    for (const [start, sheet] of book.sheets) {
      const source = { ...file, name: book.sheets.size > 1 ? `${file.name}#${sheet}` : file.name };
      sheets.push({ ...(await tableOfRows(source, sheetRows(stream, start, book), workspace)), sheet });
    }
    return sheets;
  } catch (error) {
    throw asDamage('xls', error);
  }
}
