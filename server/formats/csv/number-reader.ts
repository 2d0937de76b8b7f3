import { quoted } from '../../core/wording.ts';
import type { Parsed } from '../cells/number.ts';
import { cellText } from '../cells/text.ts';
import type { Batch } from './read-rows.ts';
import type { Cells } from './row-scanner.ts';

/** Takes the numbers that the kernel found, and gives every other cell to `parse`. `noun` names them in rejects. */
export function readNumbers(
  { bytes, starts, ends, values }: Cells,
  target: Float64Array,
  batch: Batch,
  noun: string,
  parse: (text: string) => Parsed,
): void {
  for (let row = 0; row < target.length; row++) {
    target[row] = values[row];
    if (!Number.isNaN(values[row]) || starts[row] === ends[row]) continue;
    const text = cellText(bytes, starts[row], ends[row]);
    const value = parse(text);
    if (value === undefined) batch.reject(row, `${quoted(text)} is not ${noun}`);
    else target[row] = value;
  }
}
