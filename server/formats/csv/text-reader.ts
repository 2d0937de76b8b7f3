import { isUtf8 } from 'node:buffer';
import { Dictionary } from '../../core/table.ts';
import { cellText, unguardFormula } from '../cells/text.ts';
import type { Batch, ColumnReader } from './read-rows.ts';
import type { Cells, WantedField } from './row-scanner.ts';

/** What a cell's text is stored as: other text, null for a missing value, or the reason to reject its row. */
export type TextRule = (text: string) => string | null | { readonly fault: string };

const SLOT_START = 0;
const SLOT_END = 1;
const SLOT_HASH = 2;
/** 0 in a free slot; else one more than the number of the distinct cell. */
const SLOT_CELL = 3;
const SLOT_SIZE = 4;

/** Reads a column of text. Cells are told apart by their bytes, so each distinct one is decoded once a block. */
export class TextReader implements ColumnReader {
  readonly column: string;
  readonly fields: readonly WantedField[];
  readonly texts: readonly string[];
  /** The first text that was not UTF-8. */
  legacyText?: string;

  private readonly rule: TextRule;
  private readonly dictionary = new Dictionary();
  private slots: Int32Array = new Int32Array(256 * SLOT_SIZE);
  /** For each distinct cell: its index in `texts`, NaN if missing, or minus one less than its index in `faults`. */
  private readonly codes: number[] = [];
  private readonly faults: string[] = [];

  constructor(column: string, field: number, isRequired: boolean, rule: TextRule) {
    this.column = column;
    this.fields = [{ field, isNumber: false, isRequired }];
    this.texts = this.dictionary.texts;
    this.rule = rule;
  }

  read([{ bytes, starts, ends, values }]: readonly Cells[], target: Float64Array, batch: Batch): void {
    let code = Number.NaN;
    for (let row = 0; row < target.length; row++) {
      if (values[row] !== 1) code = this.codeOf(bytes, starts[row], ends[row]);
      if (code < 0) batch.reject(row, this.faults[-1 - code]);
      target[row] = code;
    }
  }

  private codeOf(bytes: Buffer, start: number, end: number): number {
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash ^= hash >>> 15;
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash * SLOT_SIZE) & mask;
    for (; slots[slot + SLOT_CELL] !== 0; slot = (slot + SLOT_SIZE) & mask) {
      const knownStart = slots[slot + SLOT_START];
      if (slots[slot + SLOT_HASH] !== hash || slots[slot + SLOT_END] - knownStart !== end - start) continue;
      let same = 0;
      while (start + same < end && bytes[start + same] === bytes[knownStart + same]) same++;
      if (start + same === end) return this.codes[slots[slot + SLOT_CELL] - 1];
    }
    const code = this.decode(bytes, start, end);
    slots[slot + SLOT_START] = start;
    slots[slot + SLOT_END] = end;
    slots[slot + SLOT_HASH] = hash;
    slots[slot + SLOT_CELL] = this.codes.push(code);
    if (2 * this.codes.length * SLOT_SIZE > slots.length) this.grow();
    return code;
  }

  private decode(bytes: Buffer, start: number, end: number): number {
    const text = cellText(bytes, start, end);
    if (this.legacyText === undefined && /[^ -~]/.test(text) && !isUtf8(bytes.subarray(start, end))) {
      this.legacyText = text;
    }
    const stored = this.rule(unguardFormula(text));
    if (stored === null) return Number.NaN;
    return typeof stored === 'string' ? this.dictionary.indexOf(stored) : -this.faults.push(stored.fault);
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(4 * old.length);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += SLOT_SIZE) {
      if (old[from + SLOT_CELL] === 0) continue;
      let slot = (old[from + SLOT_HASH] * SLOT_SIZE) & mask;
      while (slots[slot + SLOT_CELL] !== 0) slot = (slot + SLOT_SIZE) & mask;
      for (let part = 0; part < SLOT_SIZE; part++) slots[slot + part] = old[from + part];
    }
    this.slots = slots;
  }
}
