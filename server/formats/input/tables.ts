/** Presents text, workbooks and Parquet as tables in UTF-8, whatever their columns are about. */
import { isLineEnd } from '../csv/record.ts';
import { HEAD_BYTES, readHead } from './input-file.ts';
import type { TableFile } from './rows-to-csv.ts';
import { asUtf8 } from './text-encoding.ts';
import type { Content } from './unpack.ts';

export interface OpenTable extends TableFile {
  readonly head: Buffer;
  readonly sheet?: string;
}

/** The tables of a file, or why it has none. A text file is one table, with no added lines. */
export type Tables = { readonly tables: readonly OpenTable[] } | { readonly refusal: string };

const OTHER_ARCHIVE = /^(377abcaf271c|526172211a07|fd377a585a00|28b52ffd|425a683.314159|.{514}7573746172(00|2020))/;

function isBinary(head: Buffer): boolean {
  const start = head.subarray(0, 1024);
  // NUL is no sign of it: some loggers pad their cells with it. Nor is RS, which parts the records of JSON sequences.
  const isControl = (byte: number): boolean => byte > 0 && byte < 32 && byte !== 9 && byte !== 30 && !isLineEnd(byte);
  return start.reduce((count, byte) => count + Number(isControl(byte)), 0) > 1 + start.length / 50;
}

export async function withHead<Table extends TableFile>(table: Table): Promise<Table & { readonly head: Buffer }> {
  return { ...table, head: await readHead(table.file, HEAD_BYTES) };
}

export async function tablesOf({ file, head, parts, workspace }: Content, encoding?: string): Promise<Tables> {
  if (parts !== undefined) {
    const sheets = await (await import('../xlsx/workbook.ts')).readSheets(file, parts, workspace);
    if (sheets.length > 0) return { tables: await Promise.all(sheets.map(withHead)) };
    const isDocument = parts.has('[Content_Types].xml') || parts.has('mimetype');
    return { refusal: isDocument ? 'it is a document other than xlsx. Save it as .xlsx or CSV.' : 'it has no files.' };
  }
  const start = head.toString('hex', 0, 264);
  if (start.startsWith('d0cf11e0a1b11ae1')) {
    const sheets = await (await import('../xls/old-workbook.ts')).readOldSheets(file, workspace);
    if (sheets.length > 0) return { tables: await Promise.all(sheets.map(withHead)) };
    return {
      refusal: 'it is an old Office file that is no workbook, or has a password. Save it as .xlsx or CSV, with none.',
    };
  }
  // "PAR1", and the first byte of a page or of the footer.
  if (start.startsWith('5041523115')) {
    const { parquetTable } = await import('../parquet/parquet-table.ts');
    return { tables: [await withHead(await parquetTable(file, workspace))] };
  }
  if (OTHER_ARCHIVE.test(start)) return { refusal: 'it is an archive other than zip or gzip. Unpack it first.' };
  const text = { file: asUtf8(file, head, encoding), addedLines: 0 };
  const table = text.file === file ? { ...text, head } : await withHead(text);
  return isBinary(table.head)
    ? { refusal: 'it is neither text nor a format that modetrail reads.' }
    : { tables: [table] };
}
