import { isMissing, isPlainNumber, plainSigns } from './text.ts';

export type DecimalMark = '.' | ',';

/** Parsers of cells give NaN for a missing value, and undefined for text that is no value of their kind. */
export type Parsed = number | undefined;

const GROUPED_DIGITS: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};

/** A number as people write it, rewritten as `Number()` reads it; undefined if it is none. */
export function normaliseNumber(cell: string, decimalMark: DecimalMark): string | undefined {
  let text = plainSigns(cell);
  if (GROUPED_DIGITS[decimalMark].test(text)) text = text.replace(decimalMark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '');
  text = text.replace(',', '.');
  return isPlainNumber(text) ? text : undefined;
}

/** A number that may be followed by one of `units`, each given with its worth in the unit of the result. */
export function parseQuantity(cell: string, decimalMark: DecimalMark, units: ReadonlyMap<string, number>): Parsed {
  if (isMissing(cell)) return Number.NaN;
  let unitStart = cell.length;
  while (unitStart > 0 && /[a-zµ²/]/i.test(cell[unitStart - 1])) unitStart--;
  const worth = unitStart === cell.length ? 1 : units.get(cell.slice(unitStart).toLowerCase());
  const text = normaliseNumber(cell.slice(0, unitStart).trim(), decimalMark);
  const value = text === undefined || worth === undefined ? Number.NaN : Number(text) * worth;
  return Number.isFinite(value) ? value : undefined;
}

export const METRES_PER_UNIT: ReadonlyMap<string, number> = new Map([
  ...['m', 'metre', 'metres', 'meter', 'meters'].map((unit) => [unit, 1] as const),
  ['km', 1000],
  ['cm', 0.01],
  ['mm', 0.001],
  ['ft', 0.3048],
  ['feet', 0.3048],
]);

export const STEP_UNITS: ReadonlyMap<string, number> = new Map([
  ['step', 1],
  ['steps', 1],
]);
