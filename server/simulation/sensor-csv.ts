import { type CohortOptions, checkCohort } from './cohort.ts';
import { orderedRecords } from './csv/order.ts';
import { RowWriter } from './csv/row-writer.ts';

export type { CohortOptions };

const CHUNK_BYTES = 1 << 20;

/**
 * A synthetic cohort of Singapore students as CSV in the 19-column sensor layout, header first.
 * Every chunk ends with a whole line, and is the caller's to keep.
 */
export function* simulateSensorCsv(options: CohortOptions): Generator<Uint8Array> {
  checkCohort(options);
  const writer = new RowWriter(options);
  yield writer.header;
  let chunk = new Uint8Array(0);
  let filled = 0;
  for (const records of orderedRecords(options)) {
    const neededBytes = writer.maxBytes(records);
    if (filled + neededBytes > chunk.length) {
      if (filled > 0) yield chunk.subarray(0, filled);
      chunk = new Uint8Array(Math.max(CHUNK_BYTES, neededBytes));
      filled = 0;
    }
    filled = writer.write(chunk, filled, records);
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}
