import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../byte-writer.ts';

const MISSING_VALUE = /^(|nan|-nan|na|n\/a|#n\/a|<na>|nat|null|\(null\)|none|nil|undefined|\\n|-+|—|–|\?)$/i;

/** Whether a trimmed cell is one of the ways to write "no value". */
export function isMissing(text: string): boolean {
  return MISSING_VALUE.test(text);
}

/** Windows-1252 from 0x80 to 0x9f. Some Node releases decode that code page as Latin-1, which lacks these. */
const WINDOWS_1252_EXTRAS = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

export function decodeWindows1252(bytes: Uint8Array): string {
  return asBuffer(bytes)
    .toString('latin1')
    .replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252_EXTRAS[character.charCodeAt(0) - 0x80]);
}

/** Bytes, as Latin-1 characters, that have the shape of one UTF-8 character, or else one byte beyond ASCII. */
const UTF8_OR_STRAY = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function decodeMixed(bytes: Buffer): string {
  return bytes.toString('latin1').replace(UTF8_OR_STRAY, (piece) => {
    const pieceBytes = Buffer.from(piece, 'latin1');
    return isUtf8(pieceBytes) ? pieceBytes.toString() : decodeWindows1252(pieceBytes);
  });
}

/** UTF-8, with Windows-1252 for bytes that are not. NUL, which loggers pad with and Postgres refuses, is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  return (isUtf8(buffer) ? buffer.toString() : decodeMixed(buffer)).replaceAll('\0', '');
}

/** Digits and signs in their ASCII form, and the accountant's `(1.5)` and `1.5-` as `-1.5`. */
export function plainSigns(cell: string): string {
  return cell
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace('−', '-')
    .replace(/^'/, '')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2');
}

/** A cell's text without padding. */
export function cellText(bytes: Buffer, start: number, end: number): string {
  let isPrintableAscii = true;
  for (let at = start; at < end && isPrintableAscii; at++) isPrintableAscii = bytes[at] > 0 && bytes[at] < 128;
  return (isPrintableAscii ? bytes.toString('latin1', start, end) : decodeText(bytes.subarray(start, end))).trim();
}

const FORMULA_START = /^'*[=+\-@\t\r＝＋－＠]/;
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function isPlainNumber(text: string): boolean {
  return PLAIN_NUMBER.test(text);
}

/** Puts an apostrophe before text that a spreadsheet would run as a formula. */
export function guardFormula(text: string): string {
  return FORMULA_START.test(text) && !isPlainNumber(text) ? `'${text}` : text;
}

/** Undoes `guardFormula`, and the `="007"` by which spreadsheets are told to keep zeros. */
export function unguardFormula(text: string): string {
  if (text.startsWith("'") && guardFormula(text.slice(1)) === text) return text.slice(1);
  return /^="\d+"$/.test(text) ? text.slice(2, -1) : text;
}
