import fc from 'fast-check';
import { collect } from '../../../server/core/concurrency.ts';
import { tableOf } from '../../../server/core/table.ts';
import { ByteWriter } from '../../../server/formats/byte-writer.ts';
import type { OutputColumn, OutputFormat } from '../../../server/formats/output/output-format.ts';

export type Row = Record<string, string | number | null>;

export const COLUMNS: readonly OutputColumn[] = [
  { header: 'participant', source: 'participant', type: 'text', role: 'participant' },
  { header: 'time', source: 'time', type: 'iso-time', role: 'time' },
  { header: 'lat', source: 'lat', type: 'number', role: 'lat' },
  { header: 'lon', source: 'lon', type: 'number', role: 'lon' },
  { header: 'seconds', source: 'time', type: 'epoch-seconds' },
  { header: 'mode', source: 'mode', type: 'integer' },
  { header: 'speed', source: 'speed', type: 'hundredths' },
  { header: 'noise', source: 'noise', type: 'numeric-text' },
  { header: 'a "note"', source: 'note', type: 'text' },
];

export const anyText = fc.oneof(
  fc.string({ unit: 'binary', minLength: 1 }),
  fc.constantFrom('007', '=1+1', 'a,"b"', '</name>]]>&amp;', 'a\r\nb\\', 'null'),
);
const degrees = (max: number) => fc.option(fc.double({ min: -max, max, noNaN: true }).map((value) => value + 0));

export const anyRows = fc.array(
  fc.record(
    {
      participant: anyText,
      time: fc.integer({ min: 1e11, max: 4e12 }),
      lat: degrees(90),
      lon: degrees(180),
      mode: fc.option(fc.nat()),
      speed: fc.option(fc.nat()),
      noise: fc.option(fc.constantFrom('.5', '5.', '1e3', '-12.25')),
      note: fc.option(anyText),
    },
    { noNullPrototype: true },
  ),
);

/** The values of a row as the typed formats give them, apart from its time and position. */
export function typedValues({ participant, time, mode, speed, noise, note }: Row) {
  return {
    participant,
    seconds: Number(time) / 1000,
    mode,
    speed: speed === null ? null : Number(speed) / 100,
    noise: noise === null ? null : Number(noise),
    'a "note"': note,
  };
}

/** The file that a format makes of rows that were encoded in the given pieces. */
export async function written(format: OutputFormat, pieces: readonly Row[][], columns = COLUMNS) {
  const sources = columns.map(({ source }) => source);
  async function* batches() {
    yield [];
    for (const rows of pieces.filter(({ length }) => length > 0)) {
      const out = new ByteWriter();
      format.encodeRows(tableOf(rows, sources), columns, out);
      const bytes = out.take();
      yield [{ participant: String(rows[0].participant), bytes }];
    }
  }
  return Buffer.concat(await collect(format.join(columns, batches())));
}
