/** A header taken apart: `Latitude (°)`, `lat_deg` and `LAT` differ only in `unit`. */
export interface HeaderName {
  /** Lower case, letters and digits only. */
  readonly key: string;
  /** The key with its unit still on, for names that end like one. */
  readonly fullKey: string;
  /** What stood in brackets or as a last word, in lower case. */
  readonly units: readonly string[];
}

const UNIT_WORDS = new Set([
  ...['deg', 'degree', 'degrees', 'dd', 'decimal', 'wgs84', 'wgs', '84', 'e7', 'e6', 'rad', 'radians'],
  ...['utc', 'gmt', 'local', 'iso', 'iso8601', '8601', 'ns', 'us', 'µs', 'ms', 'millis', 's', 'sec', 'seconds', 'min'],
  ...['m', 'metres', 'meters', 'km', 'cm', 'ft', 'feet'],
]);
const MAX_HEADER_LENGTH = 200;

function wordsOf(text: string): string[] {
  const spaced = text.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return spaced.replace(/\p{M}/gu, '').match(/[\p{L}\d]+/gu) ?? [];
}

export function parseHeader(header: string): HeaderName {
  const text = header
    .slice(0, MAX_HEADER_LENGTH)
    .normalize('NFD')
    .replace(/[（［]/, '(');
  const bracket = text.search(/(?<=.)[([]/);
  const words = wordsOf(bracket < 0 ? text : text.slice(0, bracket));
  const units = bracket < 0 ? [] : wordsOf(text.slice(bracket));
  const fullKey = words.join('');
  while (words.length > 1 && UNIT_WORDS.has(words[words.length - 1])) units.push(words.pop() as string);
  if (words.length > 2 && words[words.length - 1] === 'in') words.pop();
  return { key: words.join(''), fullKey, units };
}

/** Names for a role, best first. Names of one rank are equally good. */
export type NameRanks = readonly (readonly string[])[];

/** Ranks written as lines of space-separated keys. */
export function nameRanks(...ranks: string[]): NameRanks {
  return ranks.map((rank) => rank.split(' '));
}

/** The rank of a header among a role's names; -1 if it is none of them. */
export function rankOf({ key, fullKey }: HeaderName, ranks: NameRanks): number {
  return ranks.findIndex((names) => names.includes(fullKey) || names.includes(key));
}

/** The field that the user means by `name`: a header, in any case, or a number counted from 1. -1 if none. */
export function fieldNamed(headers: readonly string[], name: string): number {
  const tests = [
    (header: string): boolean => header === name.trim(),
    (header: string): boolean => header.toLowerCase() === name.trim().toLowerCase(),
    (_: string, field: number): boolean => String(field + 1) === name,
    (header: string): boolean =>
      parseHeader(header).key !== '' && parseHeader(header).key === parseHeader(name).fullKey,
  ];
  return tests.map((test) => headers.findIndex(test)).find((field) => field >= 0) ?? -1;
}
