import { Random, STREAM } from '../../core/random.ts';
import { sumOf } from '../../core/sum.ts';
import { DAY_S } from '../calendar.ts';
import { type CohortOptions, rowsPerParticipant } from '../cohort.ts';
import { DAY, RECORD_LENGTH, recordsByParticipant, SECOND_OF_DAY } from './records.ts';

const BATCH_ROWS = 4096;
/** The longest typed array that Node 20 allows has 2^32 elements. */
const MAX_REORDERED_ROWS = 2 ** 32 / RECORD_LENGTH;

function collectRecords(cohort: CohortOptions): Int32Array {
  const rowLimits = rowsPerParticipant(cohort);
  const rows = sumOf(rowLimits);
  if (rows > MAX_REORDERED_ROWS) {
    throw new RangeError(`order ${cohort.order} holds at most ${MAX_REORDERED_ROWS} rows, not ${rows}`);
  }
  const records = new Int32Array(rows * RECORD_LENGTH);
  let filled = 0;
  for (const batch of recordsByParticipant(cohort, rowLimits)) {
    records.set(batch, filled);
    filled += batch.length;
  }
  return records;
}

/** A stable counting sort of row numbers by one field, whose values are below `limit`. */
function sortedBy(records: Int32Array, rows: Uint32Array, field: number, limit: number): Uint32Array {
  const starts = new Uint32Array(limit + 1);
  for (let at = field; at < records.length; at += RECORD_LENGTH) starts[records[at] + 1]++;
  for (let value = 1; value <= limit; value++) starts[value] += starts[value - 1];
  const sorted = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) sorted[starts[records[rows[i] * RECORD_LENGTH + field]]++] = rows[i];
  return sorted;
}

function shuffle(rows: Uint32Array, random: Random): Uint32Array {
  for (let i = rows.length - 1; i > 0; i--) {
    const other = random.below(i + 1);
    const row = rows[other];
    rows[other] = rows[i];
    rows[i] = row;
  }
  return rows;
}

function arrangeRows(records: Int32Array, { order, seed, days }: CohortOptions): Uint32Array {
  const rows = new Uint32Array(records.length / RECORD_LENGTH);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  if (order === 'shuffled') return shuffle(rows, new Random(STREAM.shuffle, seed));
  return sortedBy(records, sortedBy(records, rows, SECOND_OF_DAY, DAY_S), DAY, days);
}

function gather(records: Int32Array, rows: Uint32Array): Int32Array {
  const batch = new Int32Array(rows.length * RECORD_LENGTH);
  for (let i = 0; i < rows.length; i++) {
    const from = rows[i] * RECORD_LENGTH;
    for (let field = 0; field < RECORD_LENGTH; field++) batch[i * RECORD_LENGTH + field] = records[from + field];
  }
  return batch;
}

/** Batches of records in the cohort's order. Participant order streams; the others hold about 40 bytes a row. */
export function* orderedRecords(cohort: CohortOptions): Generator<Int32Array> {
  if ((cohort.order ?? 'participant') === 'participant') {
    yield* recordsByParticipant(cohort, cohort.maxRows === undefined ? undefined : rowsPerParticipant(cohort));
    return;
  }
  const records = collectRecords(cohort);
  const rows = arrangeRows(records, cohort);
  for (let i = 0; i < rows.length; i += BATCH_ROWS) yield gather(records, rows.subarray(i, i + BATCH_ROWS));
}
