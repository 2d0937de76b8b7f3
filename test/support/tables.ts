import fc from 'fast-check';
import { cellAt, type Table } from '../../server/core/table.ts';

export function recordsOf(table: Table, names: readonly string[]) {
  return Array.from({ length: table.rows }, (_, row) =>
    Object.fromEntries(names.map((name) => [name, cellAt(table.columns.get(name), row)])),
  );
}

const decimalsOf = (places: number) => fc.integer({ min: -2e9, max: 2e9 }).map((units) => units / 10 ** places);
const wholeSecondsMs = fc.integer({ min: 1e9, max: 2e9 }).map((seconds) => 1000 * seconds);
const tokenEdges = fc
  .tuple(fc.integer({ min: 5, max: 54 }), fc.integer({ min: -2, max: 2 }), fc.constantFrom(1, -1, 0))
  .map(([bits, nudge, sign]) => sign * 2 ** bits + nudge);

/** Columns of each kind that the number codec treats in its own way, with missing and arbitrary doubles among them. */
export const anyNumbers = fc
  .constantFrom(fc.nat(300), decimalsOf(2), decimalsOf(6), decimalsOf(9), wholeSecondsMs, tokenEdges, fc.double())
  .chain((usual) => {
    const odd = fc.oneof(fc.double(), fc.constantFrom(Number.NaN, -0, Number.MIN_VALUE, Number.NEGATIVE_INFINITY));
    const value = fc.oneof({ weight: 20, arbitrary: usual }, { weight: 1, arbitrary: odd });
    return fc.array(value, { maxLength: 80, size: 'max' });
  });
