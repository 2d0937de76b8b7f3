import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { parseHeader } from './header.ts';
import { isBlank, isComment } from './sample.ts';

interface UsedColumns {
  readonly headers: readonly string[];
  readonly fields: Readonly<Record<string, number | undefined>>;
}

/** Whether a row that could not be read is no data at all: blank, a comment, or the header again. */
export function isFiller(
  cells: readonly string[],
  { headers, fields }: UsedColumns,
  isHeader: (cells: readonly string[]) => boolean,
): boolean {
  if (isBlank(cells) || isComment(cells) || /^\W*sep=/i.test(cells[0])) return true;
  const namesTime = fields.time !== undefined && (cells[fields.time]?.trim() ?? '') === headers[fields.time];
  const hasValues = cells.some((cell) => /^\W*\d/.test(cell) && !headers.includes(cell.trim()));
  if (!namesTime && (hasValues || !isHeader(cells))) return false;
  const usedFields = Object.values(fields).filter((field) => field !== undefined);
  const keyAt = (row: readonly string[], field: number): string => parseHeader(row[field] ?? '').key;
  if (usedFields.every((field) => keyAt(cells, field) === keyAt(headers, field))) return true;
  // Reading on would put the values under this header into the wrong columns.
  throw new UserError(
    'bad-input',
    `it has a second header with other columns, ${quoted(cells.join(','))}. Import its parts as separate files.`,
  );
}
