import { UserError } from '../../core/errors.ts';
import type { Batches } from '../input/rows-to-csv.ts';
import { type Attributes, walkXml } from '../input/xml.ts';
import { LIMITS, overLimit } from '../limits.ts';
import { numberText, type Shown } from './number-formats.ts';

/** What the sheets of a workbook share. */
export interface Shared {
  readonly strings: readonly string[];
  readonly styles: readonly Shown[];
  readonly countsFrom1904: boolean;
}

/** Whether an element holds a string's text, as against a guide to its pronunciation. */
export function isStringText(path: readonly string[]): boolean {
  return path[path.length - 1] === 't' && path[path.length - 2] !== 'rPh';
}

function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\dA-F]{4})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function cellText({ t: type = 'n', s: style = '0', r }: Attributes, stored: string, shared: Shared): string {
  if (type === 'n') return numberText(stored, shared.styles[Number(style)] ?? 0, shared.countsFrom1904);
  if (type === 'b') return stored === '1' ? 'TRUE' : 'FALSE';
  const text: string | undefined = type === 's' ? shared.strings[Number(stored)] : stored;
  if (text === undefined)
    throw new UserError('bad-input', `its cell ${r ?? ''} refers to a text that it does not have.`);
  return unescaped(text);
}

/** The column of a reference like AB12, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return Math.max(0, column - 1);
}

/** Every row from the first to the last that has a value, so that they keep their numbers. */
export async function* sheetRows(bytes: AsyncIterable<Uint8Array>, shared: Shared): Batches<readonly string[]> {
  const found: { readonly number: number; readonly cells: Map<number, string> }[] = [];
  let row = { number: 0, cells: new Map<number, string>() };
  let cell: Attributes = {};
  let [column, stored, rowLength, rowsGiven] = [-1, '', 0, 0];

  const open = (path: readonly string[], attributes: Attributes): void => {
    if (path[1] !== 'sheetData') return;
    if (path.length === 3) {
      row = { number: Math.max(row.number + 1, Number(attributes.r) || 0), cells: new Map() };
      [column, rowLength] = [-1, 0];
      if (row.number > LIMITS.sheetRows) throw overLimit('a sheet has more', LIMITS.sheetRows, 'rows');
    } else if (path.length === 4) {
      [cell, stored] = [attributes, ''];
      column = attributes.r === undefined ? column + 1 : columnOf(attributes.r);
      if (column >= LIMITS.columns) throw overLimit('a sheet has more', LIMITS.columns, 'columns');
    }
  };
  const close = (path: readonly string[], text: string): void => {
    if (path[1] !== 'sheetData') return;
    if (path.length === 3 && row.cells.size > 0) found.push(row);
    else if (path.length === 4 && stored !== '') row.cells.set(column, cellText(cell, stored, shared));
    else if (path.length > 4 && (path[4] === 'v' || isStringText(path))) {
      stored += text;
      rowLength += text.length;
      if (rowLength > LIMITS.rowBytes) throw overLimit('a row is longer', LIMITS.rowBytes, 'bytes');
    }
  };
  function* rows(): Generator<string[]> {
    for (const { number, cells } of found.splice(0)) {
      while (++rowsGiven < number) yield [];
      const texts: string[] = [];
      for (const [at, text] of cells) texts[at] = text;
      yield texts;
    }
  }
  for await (const _ of walkXml(bytes, { open, close })) yield rows();
}
