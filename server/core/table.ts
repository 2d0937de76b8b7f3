import { allocateValues } from './column-memory.ts';

/** A column of numbers, or of indexes into `texts`. NaN is a missing value in both. */
export interface Column {
  readonly values: Float64Array;
  readonly texts?: readonly string[];
}

/** Named columns of equal length. A column that is absent counts as all missing. */
export interface Table {
  readonly rows: number;
  readonly columns: ReadonlyMap<string, Column>;
}

export function numbersOf(table: Table, name: string): Float64Array {
  return table.columns.get(name)?.values ?? allocateValues(table.rows).fill(Number.NaN);
}

/** A missing value as JSON has it. */
export function orNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}

export function cellAt(column: Column | undefined, row: number): number | string | null {
  if (column === undefined || Number.isNaN(column.values[row])) return null;
  return column.texts ? column.texts[column.values[row]] : column.values[row];
}

function mapValues(table: Table, rows: number, map: (values: Float64Array) => Float64Array): Table {
  const columns = new Map<string, Column>();
  for (const [name, { values, texts }] of table.columns) columns.set(name, { values: map(values), texts });
  return { rows, columns };
}

/** Rows `start` to `end`, sharing their memory with `table`. */
export function sliceRows(table: Table, start: number, end: number): Table {
  return mapValues(table, end - start, (values) => values.subarray(start, end));
}

export function withoutColumn(table: Table, name: string): Table {
  const columns = new Map(table.columns);
  columns.delete(name);
  return { rows: table.rows, columns };
}

export function gather(values: Float64Array, rows: Uint32Array): Float64Array {
  const picked = allocateValues(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** A copy of the given rows, in the given order. */
export function pickRows(table: Table, rows: Uint32Array): Table {
  return mapValues(table, rows.length, (values) => gather(values, rows));
}

/** Gives each distinct text an index, in order of first appearance. */
export class Dictionary {
  readonly texts: string[] = [];
  private readonly indexes = new Map<string, number>();

  indexOf(text: string): number {
    let index = this.indexes.get(text);
    if (index === undefined) {
      index = this.texts.push(text) - 1;
      this.indexes.set(text, index);
    }
    return index;
  }
}

/** A column with the same text in every row. */
export function constantText(text: string, rows: number): Column {
  return { values: allocateValues(rows).fill(0), texts: [text] };
}

/** A table from records, with a column for each of `names`. Null and undefined are missing values. */
export function tableOf<Name extends string>(
  records: readonly Readonly<Partial<Record<Name, number | string | null>>>[],
  names: readonly Name[],
): Table {
  const columns = new Map<string, Column>();
  for (const name of names) {
    const dictionary = new Dictionary();
    const values = allocateValues(records.length);
    for (let row = 0; row < records.length; row++) {
      const cell = records[row][name];
      values[row] = typeof cell === 'string' ? dictionary.indexOf(cell) : Number(cell ?? Number.NaN);
    }
    columns.set(name, { values, texts: dictionary.texts.length > 0 ? dictionary.texts : undefined });
  }
  return { rows: records.length, columns };
}

function concatColumn(tables: readonly Table[], name: string, rows: number): Column {
  const values = allocateValues(rows);
  let dictionary: Dictionary | undefined;
  let offset = 0;
  for (const table of tables) {
    const column = table.columns.get(name);
    if (column === undefined) {
      values.fill(Number.NaN, offset, offset + table.rows);
    } else if (column.texts === undefined) {
      values.set(column.values, offset);
    } else {
      dictionary ??= new Dictionary();
      recode(column.values, column.texts, dictionary, values.subarray(offset));
    }
    offset += table.rows;
  }
  return { values, texts: dictionary?.texts };
}

/** Writes text indexes into `target` as indexes of `dictionary`, which gains only the texts that are used. */
export function recode(
  values: Float64Array,
  texts: readonly string[],
  dictionary: Dictionary,
  target: Float64Array,
): void {
  // A slice of a big table shares its big list of texts: a look-up table for those would cost more than it saves.
  const known = texts.length <= 4 * values.length ? new Int32Array(texts.length).fill(-1) : undefined;
  for (let row = 0; row < values.length; row++) {
    const index = values[row];
    if (Number.isNaN(index)) target[row] = index;
    else if (known === undefined) target[row] = dictionary.indexOf(texts[index]);
    else {
      if (known[index] < 0) known[index] = dictionary.indexOf(texts[index]);
      target[row] = known[index];
    }
  }
}

/** One table after the other, with every column that any of them has. */
export function concatTables(tables: readonly Table[]): Table {
  if (tables.length === 1) return tables[0];
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const columns = new Map<string, Column>();
  for (const table of tables) {
    for (const name of table.columns.keys()) {
      if (!columns.has(name)) columns.set(name, concatColumn(tables, name, rows));
    }
  }
  return { rows, columns };
}
