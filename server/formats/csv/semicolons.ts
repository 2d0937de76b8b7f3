/** WISDM's raw files end each record with a semicolon, and now and then put two records on one line. */

import { lowerBound } from '../../core/sorting.ts';
import { asBuffer } from '../byte-writer.ts';
import type { BlockRows } from './read-rows.ts';
import { CARRIAGE_RETURN, isLineEnd, LINE_FEED } from './record.ts';

const [SEMICOLON, SPACE, COMMA] = Buffer.from('; ,');
const RECORD = /^([^,;]*,){5}[^,;]*,? *;/;

export function endsRecordsWithSemicolons(head: Buffer): boolean {
  const lines = head.toString('latin1', 0, 8192).match(/[^\r\n]+/g) ?? [];
  return lines.filter((line) => RECORD.test(line)).length >= Math.max(1, (lines.length - 1) / 2);
}

/** The bytes with a line for each record, and the numbers of the lines that this added. */
export function recordsAsLines(block: Uint8Array): { readonly bytes: Buffer; readonly addedLines: number[] } {
  const text = asBuffer(block);
  const bytes = Buffer.allocUnsafe(text.length);
  const addedLines: number[] = [];
  let length = 0;
  for (let at = 0, line = 0; at < text.length; at++) {
    const byte = text[at];
    if (byte !== SEMICOLON) {
      if (byte === LINE_FEED || (byte === CARRIAGE_RETURN && text[at + 1] !== LINE_FEED)) line++;
      bytes[length++] = byte;
      continue;
    }
    while (text[at + 1] === SPACE || text[at + 1] === SEMICOLON || text[at + 1] === COMMA) at++;
    const endsLine = at + 1 === text.length || isLineEnd(text[at + 1]);
    // The semicolon of an empty record must not leave a CR and an LF side by side.
    if (endsLine && !isLineEnd(bytes[length - 1])) continue;
    bytes[length++] = endsLine ? SPACE : LINE_FEED;
    if (!endsLine) addedLines.push(++line);
  }
  return { bytes: bytes.subarray(0, length), addedLines };
}

/** Reads a block of such records with `read`, and gives lines the numbers that they have in the block. */
export function readRecords(block: Uint8Array, read: (lines: Uint8Array) => BlockRows): BlockRows {
  const { bytes, addedLines } = recordsAsLines(block);
  const { table, rejects, lines } = read(bytes);
  return {
    table,
    rejects: rejects.map((reject) => ({ ...reject, line: reject.line - lowerBound(addedLines, reject.line + 1) })),
    lines: lines - addedLines.length,
  };
}
