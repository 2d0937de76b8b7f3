import { allocateValues } from '../../core/column-memory.ts';
import { SAMPLE } from '../../core/motion.ts';
import { type Groups, groupRows } from '../../core/sorting.ts';
import { pickRows, sliceRows, type Table } from '../../core/table.ts';

/** The rows of a group that has some. They are copied only if others lie between them. */
export function rowsOfGroup(table: Table, { rows, starts }: Groups, group: number): Table {
  const own = rows.subarray(starts[group], starts[group + 1]);
  const isOneRun = own[own.length - 1] - own[0] === own.length - 1;
  return isOneRun ? sliceRows(table, own[0], own[0] + own.length) : pickRows(table, own);
}

function withoutMissing(values: Float64Array, standIn: number): Float64Array {
  const filled = allocateValues(values.length);
  filled.set(values);
  for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) filled[row] = standIn;
  return filled;
}

/** Each label's samples, in their order. Those without a label come under null. */
export function* splitByLabel(samples: Table): Generator<[label: string | null, samples: Table]> {
  if (samples.rows === 0) return;
  const { values, texts } = samples.columns.get(SAMPLE.label) ?? {};
  if (values === undefined || texts === undefined) return yield [null, samples];
  const groups = groupRows(withoutMissing(values, texts.length), texts.length + 1);
  for (let group = 0; group <= texts.length; group++) {
    if (groups.starts[group + 1] > groups.starts[group])
      yield [texts[group] ?? null, rowsOfGroup(samples, groups, group)];
  }
}
