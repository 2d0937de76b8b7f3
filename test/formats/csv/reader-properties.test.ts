import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../../../server/core/errors.ts';
import { cellAt } from '../../../server/core/table.ts';
import { streamReader } from '../../../server/formats/byte-reader.ts';
import { BlockCutter } from '../../../server/formats/csv/blocks.ts';
import { detectLayout, type PointLayout } from '../../../server/formats/points/layout.ts';
import { readPoints } from '../../../server/formats/points/read-points.ts';

const HEADER = 'participant,time,lat,lon,steps,note,other\n';
const ROW = 'a,1468195200,1.5,103.25,7,x,y\n';
const LAYOUT = detectLayout(Buffer.from(HEADER + ROW), 'anna', { keep: ['note'] });
const space = Buffer.alloc(1 << 16);

/** The points, rejects and line count of a text that is read in blocks of about `blockBytes`. */
async function readInBlocks(text: Uint8Array, layout: PointLayout, blockBytes: number, usesKernel: boolean) {
  const stream = (async function* () {
    yield text;
  })();
  const cutter = new BlockCutter(streamReader(stream, 0), layout.dialect.delimiter);
  const read = { points: [] as unknown[][], rejects: [] as object[], lines: 0 };
  while (!cutter.isDone) {
    const { table, rejects, lines } = readPoints(await cutter.next(space, blockBytes), layout, { usesKernel });
    for (let row = 0; row < table.rows; row++)
      read.points.push([...table.columns.values()].map((column) => cellAt(column, row)));
    read.rejects.push(...rejects.map((reject) => ({ ...reject, line: reject.line + read.lines })));
    read.lines += lines;
  }
  return read;
}

const noise = fc.string({ unit: fc.constantFrom(...'""",,\n\r 1.-aé'), maxLength: 6 });
const mostly = (usual: fc.Arbitrary<string>) =>
  fc.oneof({ weight: 12, arbitrary: usual }, { weight: 1, arbitrary: noise });
const maybeQuoted = (cell: fc.Arbitrary<string>) =>
  fc.tuple(cell, fc.nat(5)).map(([text, die]) => (die === 0 ? `"${text.replaceAll('"', '""')}"` : text));
const degrees = fc.integer({ min: -95e6, max: 95e6 }).map((micro) => String(micro / 1e6));
const anyRow = fc
  .tuple(
    ...[
      fc.constantFrom('a', 'b', '007', 'a-name-longer-than-sixteen-bytes-1', 'a-name-longer-than-sixteen-bytes-2'),
      fc.constantFrom('1468195200', '1468195230.5', '2016-07-11T08:00:00+08:00'),
      degrees,
      degrees,
      fc.nat(9999).map(String),
      fc.constantFrom('', 'x', 'two\nlines', 'say "hi"'),
      fc.nat(140).map((length) => 'y'.repeat(length)),
    ].map((cell) => maybeQuoted(mostly(cell))),
    fc.constantFrom('\n', '\n', '\r\n', '\r'),
  )
  .map((cells) => cells.slice(0, -1).join() + cells.at(-1));

test('the fast and the general reader agree, wherever blocks are cut', async () => {
  const seen = { points: 0, rejects: 0 };
  const property = fc.asyncProperty(
    fc.array(anyRow, { maxLength: 25 }),
    fc.integer({ min: 1, max: 400 }),
    async (rows, blockBytes) => {
      const text = Buffer.from(rows.join(''));
      const general = await readInBlocks(text, LAYOUT, space.length, false);
      expect(await readInBlocks(text, LAYOUT, blockBytes, true)).toEqual(general);
      seen.points += general.points.length;
      seen.rejects += general.rejects.length;
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 500 });
  expect(Math.min(seen.points, seen.rejects)).toBeGreaterThan(300);
});

test('numbers parse exactly as Number() does', () => {
  const digits = (maxLength: number) => fc.string({ unit: fc.constantFrom(...'0123456789'), maxLength, size: 'max' });
  const decimal = fc
    .tuple(
      fc.constantFrom('', '', '-', '+'),
      digits(17),
      fc.constantFrom('.', '.', ''),
      digits(17),
      fc.constantFrom('', '', '', 'e-7', 'E+12'),
    )
    .filter((parts) => parts[1] + parts[3] !== '')
    .map((parts) => parts.join(''));
  const cell = fc.oneof(decimal, degrees, fc.double({ noNaN: true, noDefaultInfinity: true }).map(String));
  const property = fc.property(fc.array(cell, { minLength: 50, maxLength: 50 }), (cells) => {
    const { table } = readPoints(Buffer.from(cells.map((steps) => ROW.replace(',7,', `,${steps},`)).join('')), LAYOUT);
    expect([...(table.columns.get('steps')?.values ?? [])]).toEqual(cells.map(Number));
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('a mutated file is read or refused, and nothing else', async () => {
  const samples = [
    HEADER + ROW.repeat(4),
    'Title\nsep=;\nuser;Date;Time;Latitude (°);Longitude (°);acc\n"Zo""ë";13.04.2024;8:05 PM;1,5N;103°15\'E;5 m\n',
    'time\tgeom\n2016-07-11T00:00:00+08:00\tPOINT (103.25 -1.5)\r\n',
    '007|42562.00711806|1.5|103.25|12\n007|42562.00721806|1.5|103.25|12\n',
  ];
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(8),
    fc.oneof(
      noise.map((text) => Buffer.from(text)),
      fc.uint8Array({ maxLength: 3 }),
    ),
  );
  const outcomes = { read: 0, refused: 0 };
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    fc.array(edit, { maxLength: 4 }),
    async (sample, edits) => {
      let bytes = Buffer.from(sample);
      for (const [place, removed, added] of edits) {
        const at = place % bytes.length;
        bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
      }
      try {
        const layout = detectLayout(bytes, 'anna', { timezone: 'Europe/Berlin' });
        const { points } = await readInBlocks(bytes.subarray(layout.dataOffset), layout, 64, true);
        outcomes.read++;
        for (const [, timeMs, lat] of points)
          expect([Number.isInteger(timeMs), Math.abs(Number(lat)) <= 90]).toEqual([true, true]);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        outcomes.refused++;
      }
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 2000 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});
