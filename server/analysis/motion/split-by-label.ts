import { allocateValues } from '../../core/column-memory.ts';
import { SAMPLE } from '../../core/motion.ts';
import { groupRows } from '../../core/sorting.ts';
import { pickRows, sliceRows, type Table } from '../../core/table.ts';

/** Each label's samples, in their order. Those without a label come under null. */
export function* splitByLabel(samples: Table): Generator<[label: string | null, samples: Table]> {
  if (samples.rows === 0) return;
  const { values, texts } = samples.columns.get(SAMPLE.label) ?? {};
  if (values === undefined || texts === undefined) return yield [null, samples];
  const groupOfRow = allocateValues(samples.rows);
  for (let row = 0; row < samples.rows; row++) groupOfRow[row] = Number.isNaN(values[row]) ? texts.length : values[row];
  const { rows, starts } = groupRows(groupOfRow, texts.length + 1);
  for (let group = 0; group <= texts.length; group++) {
    const own = rows.subarray(starts[group], starts[group + 1]);
    if (own.length === 0) continue;
    const isOneRun = own[own.length - 1] - own[0] === own.length - 1;
    yield [texts[group] ?? null, isOneRun ? sliceRows(samples, own[0], own[0] + own.length) : pickRows(samples, own)];
  }
}
