import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readManifest } from '../../../server/formats/backup/manifest.ts';
import { SectionReader, writeSections } from '../../../server/formats/backup/sections.ts';
import { streamReader } from '../../../server/formats/byte-reader.ts';
import { cutAt } from '../../support/property.ts';

const SEEDED = { seed: 2016, numRuns: 150 };
const REFUSED = { kind: 'bad-input' };
const anySections = fc.array(fc.array(fc.uint8Array({ maxLength: 20 }), { maxLength: 4 }), { maxLength: 4 });

const write = (sections: Uint8Array[][]) => buffer(writeSections(sections));
const open = (pieces: Uint8Array[]) => SectionReader.open(streamReader(Readable.from(pieces), 0));

async function read(count: number, ...pieces: Uint8Array[]) {
  const reader = await open(pieces);
  const sections = [];
  while (sections.length < count) sections.push(await buffer(reader.section()));
  await reader.end();
  return sections;
}

test('sections come back as they were, however the file arrives', () =>
  fc.assert(
    fc.asyncProperty(anySections, fc.array(fc.nat()), async (sections, cuts) => {
      const pieces = cutAt([...(await write(sections))], cuts).map((piece) => Uint8Array.from(piece));
      expect(await read(sections.length, ...pieces)).toEqual(sections.map((section) => Buffer.concat(section)));
    }),
    SEEDED,
  ));

test('a piece that is larger than a frame comes back', async () => {
  const large = Buffer.alloc(2 ** 21 + 1, 'abcde');
  expect((await read(1, await write([[large]])))[0].equals(large)).toBe(true);
});

test('any byte that is changed, lost or added is noticed, as is any early end', () =>
  fc.assert(
    fc.asyncProperty(anySections, fc.nat(), fc.integer({ min: 1, max: 255 }), async (sections, place, change) => {
      const file = await write(sections);
      const at = place % file.length;
      const [before, after] = [file.subarray(0, at), file.subarray(at + 1)];
      const harmed = [[before], [before, after], [before, Buffer.of(file[at] ^ change), after], [file, Buffer.of(0)]];
      for (const pieces of harmed) await expect(read(sections.length, ...pieces)).rejects.toMatchObject(REFUSED);
    }),
    SEEDED,
  ));

test('whole frames that are lost or swapped are noticed', async () => {
  const [head, a, b, end] = await Readable.from(writeSections([[Buffer.from('a'), Buffer.from('b')]])).toArray();
  await expect(read(1, head, a, end)).rejects.toThrow('damaged');
  await expect(read(1, head, b, a, end)).rejects.toThrow('damaged');
});

test('the bytes of version 1 stay readable, and a later version is named', async () => {
  const frames = Buffer.from('0000000261626d1c2f5f00000000544f818d', 'hex');
  expect((await read(1, Buffer.from('modetrail backup\n\0\0\0\x01'), frames)).join()).toBe('ab');
  await expect(read(1, Buffer.from('modetrail backup\n\0\0\0\x02'), frames)).rejects.toThrow('newer modetrail');
});

test('any other list of contents is refused', () =>
  fc.assert(
    fc.asyncProperty(fc.oneof(fc.json(), fc.string()), async (text) => {
      const reader = await open([await write([[Buffer.from(text)]])]);
      await expect(readManifest(reader)).rejects.toMatchObject(REFUSED);
    }),
    SEEDED,
  ));
