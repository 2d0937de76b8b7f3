/** The table that `modetrail export samples` writes, in which each row says what its stream is. */
import { DEVICE_TYPES, SENSORS } from '../../core/motion.ts';
import { quoted } from '../../core/wording.ts';
import type { ColumnReader } from '../csv/read-rows.ts';
import { CellTexts, TextReader, type TextRule } from '../csv/text-reader.ts';

export const OWN_TIME = 'time_ms';
/** The headers, which are also the names of the columns in a block's table. */
export const SOURCE_COLUMN = { sensor: 'sensor', deviceType: 'device_type', hasGravity: 'has_gravity' } as const;

const CHOICES: readonly (readonly [header: string, texts: readonly string[]])[] = [
  [SOURCE_COLUMN.sensor, SENSORS],
  [SOURCE_COLUMN.deviceType, DEVICE_TYPES],
  [SOURCE_COLUMN.hasGravity, ['0', '1']],
];

export function isOwnExport(headers: readonly string[]): boolean {
  return [OWN_TIME, ...Object.values(SOURCE_COLUMN)].every((header) => headers.includes(header));
}

export function sourceReaders(headers: readonly string[]): ColumnReader[] {
  return CHOICES.map(([header, texts]) => {
    const rule: TextRule = (text: string): ReturnType<TextRule> =>
      texts.includes(text) ? text : { fault: `${header} is ${quoted(text)}, not ${texts.join(' or ')}` };
    return new TextReader(header, headers.indexOf(header), true, new CellTexts(rule));
  });
}
