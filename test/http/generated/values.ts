/** Values for the JSON Schemas of an OpenAPI document: those that fit, and those that should be refused. */
import type { Random } from '../../../server/core/random.ts';

// biome-ignore lint/suspicious/noExplicitAny: the document is read as a client would read it, with no types
export type Json = any;

const ODD_TEXTS = [
  ...[
    '',
    ' ',
    '\0',
    'a\0b',
    '\ud800',
    'a\udfffb',
    '\r\n',
    '\ufeff',
    '😀',
    'x'.repeat(1000),
    '漢'.repeat(1000),
    'x'.repeat(1001),
  ],
  ...[
    '__proto__',
    'constructor',
    'toString',
    'prototype',
    'null',
    'none',
    "'",
    '"',
    '\\',
    '%',
    '{a,b}',
    '$1',
    'a/b',
    'a=b',
  ],
  ...[
    '0000-01-01',
    '0001-01-01',
    '1969-12-31',
    '9999-12-31',
    '2016-02-30',
    '2016-07-11T24:00',
    '+275760-09-13T00:00:00Z',
  ],
  ...[
    '2016-07-11T08:00+99:99',
    '9999-12-31T23:59:59-12:00',
    'NaN',
    'Infinity',
    '1e999',
    '0x10',
    '-0',
    '99999999999999999999',
  ],
  ...['500001-L0', '500001-L99999999999999999999', 'utf-16le', 'replacement', 'Etc/GMT-14', '+05:30', 'Factory'],
];
const ODD_NUMBERS = [0, -1, 0.5, 5e-324, 2 ** 31, 2 ** 53, -(2 ** 63), 8.64e15 + 1, 1e21, 1e308, -1e308];
const ODD_OTHERS = [
  null,
  true,
  [],
  [[]],
  [null],
  {},
  { length: 1e9 },
  { toString: 1 },
  JSON.parse('{"__proto__":{"a":1}}'),
];

/** Optional by the document, but a phone's message says nothing without them. */
const OF_A_MESSAGE = ['participant', 'points', 'acceleration', 'timestamp', 'lat', 'lon', 'x', 'y', 'z'];

export class Values {
  /** `names` has the values that mean something to the study, by the name of their field. */
  constructor(
    readonly random: Random,
    private readonly components: Record<string, Json>,
    private readonly names: Record<string, readonly unknown[]>,
  ) {}

  /** With a `daring` of 0 it has only what is needed, under real names. More adds options, bounds and odd text. */
  fitting(schema: Json, name: string, daring: number): Json {
    if (schema.$ref) return this.fitting(this.components[schema.$ref.split('/').at(-1)], name, daring);
    const choices = schema.anyOf ?? schema.oneOf;
    if (choices) return this.fitting(this.random.pick(choices), name, daring);
    if ('const' in schema) return schema.const;
    if (schema.enum) return this.random.pick(schema.enum);
    const type = this.random.pick([schema.type].flat());
    if (type === 'array') {
      const length = Math.max(schema.minItems ?? 0, daring ? this.random.pick([0, 1, 1, 2, 3]) : 1);
      return Array.from({ length }, () => this.fitting(schema.items ?? {}, name, daring));
    }
    if (type === 'object') return this.object(schema, daring);
    if (type === 'boolean') return this.random.chance(0.5);
    if (Object.hasOwn(this.names, name) && !this.random.chance(daring / 2)) {
      const known = daring ? this.random.pick(this.names[name]) : this.names[name][0];
      return type === 'string' ? String(known) : known;
    }
    if (type === 'integer' || type === 'number') return this.number(schema, type === 'integer');
    return type === 'null' ? null : type === 'string' ? this.random.pick(ODD_TEXTS) : this.odd();
  }

  odd(): Json {
    return this.random.pick(this.random.pick<readonly unknown[]>([ODD_TEXTS, ODD_NUMBERS, ODD_OTHERS]));
  }

  /** The value with one part replaced, added or left out. */
  spoilt(value: Json): Json {
    if (typeof value === 'number' && this.random.chance(0.5)) return value + this.random.pick([-1, 1, 0.5]);
    if (typeof value !== 'object' || value === null || this.random.chance(0.1)) return this.odd();
    const entries = Object.entries(value);
    const at = Math.floor(this.random.between(0, entries.length + 0.5));
    if (at >= entries.length) entries.push([this.random.pick(ODD_TEXTS), this.odd()]);
    else if (this.random.chance(0.1)) entries.splice(at, 1);
    else entries[at][1] = this.spoilt(entries[at][1]);
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }

  private object({ properties = {}, required = [], propertyNames, additionalProperties }: Json, daring: number) {
    const all = Object.entries(properties);
    const needed = daring ? required : [...required, ...OF_A_MESSAGE];
    const entries = all
      .filter(([name]) => needed.includes(name) || this.random.chance(daring * Math.min(1, 5 / all.length)))
      .map(([name, schema]) => [name, this.fitting(schema, name, daring)]);
    if (propertyNames && daring) {
      entries.push([this.fitting(propertyNames, 'key', daring), this.fitting(additionalProperties, 'header', daring)]);
    }
    return Object.fromEntries(entries);
  }

  private number({ minimum = -1e15, maximum = 1e15, default: usual }: Json, isWhole: boolean) {
    const low = Math.max(minimum, 0);
    const between = low + Math.min(maximum - low, this.random.pick([1, 10, 1000, 1e13])) * this.random.next();
    const inside = [minimum, maximum, usual, between, between, low + 5e-324].filter((one) => one !== undefined);
    return isWhole ? Math.floor(this.random.pick(inside)) : this.random.pick(inside);
  }
}
