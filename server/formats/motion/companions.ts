/** The small tables that apps put beside their recordings. */
import { UserError } from '../../core/errors.ts';
import { firstRecords, sampleTable, type TableSample } from '../csv/sample.ts';
import { HEAD_BYTES, type InputFile, readHead } from '../input/input-file.ts';
import { asUtf8, markLength } from '../input/text-encoding.ts';

/** Room for some ten thousand pauses of a recording. */
const COMPANION_BYTES = 1 << 20;

export interface Companion extends TableSample {
  /** In UTF-8. */
  readonly file: InputFile;
}

/** The start of the table whose header has `header`; undefined if there is no such file, or it has no such rows. */
export async function readCompanion(
  given: InputFile | undefined,
  header: string,
  rows: number = 1,
): Promise<Companion | undefined> {
  if (given === undefined) return undefined;
  const file = asUtf8(given, await readHead(given, HEAD_BYTES), undefined);
  const head = await readHead(file, rows === 1 ? HEAD_BYTES : COMPANION_BYTES);
  const lines = head.subarray(markLength(head));
  try {
    const sample = sampleTable(lines, (cells) => cells.length > 1 && cells.includes(header));
    if (!sample.headers.includes(header) || sample.rows.length === 0) return undefined;
    const records = firstRecords(lines.subarray(sample.dataOffset), sample.delimiter, rows);
    return { ...sample, rows: records.map(({ cells }) => cells), file };
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
