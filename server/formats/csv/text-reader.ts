import { isUtf8 } from 'node:buffer';
import { Dictionary } from '../../core/table.ts';
import { quoted } from '../../core/wording.ts';
import { ByteDictionary } from '../byte-dictionary.ts';
import { cellText, unguardFormula } from '../cells/text.ts';
import type { Batch, ColumnReader } from './read-rows.ts';
import type { Cells, WantedField } from './row-scanner.ts';

/** What a cell's text is stored as: other text, null for a missing value, or the reason to reject its row. */
export type TextRule = (text: string) => string | null | { readonly fault: string };

/**
 * What a rule makes of cells, worked out once for each distinct one. It may serve block after block: in a file ordered
 * by time, nearly every row of a block names another participant than the rows before it.
 */
export class CellTexts {
  readonly dictionary: Dictionary = new Dictionary();
  readonly faults: string[] = [];
  /** The texts that were not UTF-8. */
  readonly legacyTexts = new Set<string>();
  private readonly rule: TextRule;
  private readonly cells = new ByteDictionary();
  private readonly codes: number[] = [];

  constructor(rule: TextRule) {
    this.rule = rule;
  }

  get size(): number {
    return this.codes.length;
  }

  /** The index of the cell's text; NaN if it has none; or, below 0, the complement of its fault's index. */
  codeOf(bytes: Buffer, start: number, end: number): number {
    const cell = this.cells.numberOf(bytes, start, end);
    if (cell === this.codes.length) this.codes.push(this.decode(bytes, start, end));
    return this.codes[cell];
  }

  private decode(bytes: Buffer, start: number, end: number): number {
    const text = cellText(bytes, start, end);
    const stored = this.rule(unguardFormula(text));
    if (stored === null) return Number.NaN;
    if (typeof stored !== 'string') return -this.faults.push(stored.fault);
    if (/[^ -~]/.test(text) && !isUtf8(bytes.subarray(start, end))) this.legacyTexts.add(stored);
    return this.dictionary.indexOf(stored);
  }
}

/** Reads one block's column of text. */
export class TextReader implements ColumnReader {
  readonly column: string;
  readonly fields: readonly WantedField[];
  readonly texts: string[] = [];
  private readonly known: CellTexts;
  /** For each known text, one more than its index in this block's `texts`, or 0. */
  private places: Int32Array = new Int32Array(0);

  constructor(column: string, field: number, isRequired: boolean, known: CellTexts) {
    this.column = column;
    this.fields = [{ field, isNumber: false, isRequired }];
    this.known = known;
  }

  get legacyText(): string | undefined {
    const { legacyTexts } = this.known;
    return legacyTexts.size === 0 ? undefined : this.texts.find((text) => legacyTexts.has(text));
  }

  read([{ bytes, starts, ends, values }]: readonly Cells[], target: Float64Array, batch: Batch): void {
    const { known } = this;
    if (this.places.length < known.size + target.length) {
      const grown = new Int32Array(2 * known.size + target.length);
      grown.set(this.places);
      this.places = grown;
    }
    const { places, texts } = this;
    for (let row = 0; row < target.length; ) {
      let code = known.codeOf(bytes, starts[row], ends[row]);
      if (code >= 0) {
        places[code | 0] ||= texts.push(known.dictionary.texts[code | 0]);
        code = places[code | 0] - 1;
      }
      target[row] = code;
      const end = repeatAbove(values, row + 1, target);
      if (code < 0) for (; row < end; row++) batch.reject(row, known.faults[-1 - code]);
      row = end;
    }
  }
}

/** A text that some of the readers stored, and that was not UTF-8. */
export function legacyTextOf(readers: readonly ColumnReader[]): string | undefined {
  return readers.map((reader) => (reader instanceof TextReader ? reader.legacyText : undefined)).find(Boolean);
}

export function legacyTextNotices(blocks: readonly { readonly legacyText?: string }[]): string[] {
  const text = blocks.find((block) => block.legacyText !== undefined)?.legacyText;
  if (text === undefined) return [];
  return [`Text that is not UTF-8 was read as Windows-1252, as in ${quoted(text)}. If that is wrong, give --encoding.`];
}

/** Fills the rows from `first` on that have the text of the row above, and gives the next that has not. */
function repeatAbove(isAsAbove: Float64Array, first: number, target: Float64Array): number {
  const code = target[first - 1];
  let row = first;
  for (; row < target.length && isAsAbove[row] === 1; row++) target[row] = code;
  return row;
}
