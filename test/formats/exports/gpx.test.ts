import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { GPX } from '../../../server/formats/output/gpx.ts';
import { xmlName, xmlText } from '../../../server/formats/output/xml-text.ts';
import { check, cutAt } from '../../support/property.ts';
import { anyText, written } from './written.ts';

const START_MS = Date.UTC(2024, 4, 1);
const point = (participant: string, afterMs: number) => ({ participant, time: START_MS + afterMs, lat: 1, lon: 2 });

/** Each element with its text, in the order of closing. Throws unless the XML is well-formed. */
function elementsOf(xml: string) {
  const elements: { name: string; text: string }[] = [];
  let text = '';
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', () => {
    text = '';
  });
  parser.on('text', (more) => {
    text += more;
  });
  parser.on('closetag', ({ local }) => void elements.push({ name: local, text }));
  parser.write(xml).close();
  return elements;
}

test('no rows give a file with no track', async () => {
  expect(elementsOf(String(await written(GPX, []))).map(({ name }) => name)).toEqual(['gpx']);
});

test('a segment ends at a gap of over five minutes and a track with its participant, wherever rows are cut', async () => {
  const track = [0, 300_000, 600_001, 600_001].map((afterMs) => point('a', afterMs));
  for (const cut of [0, 1, 2, 3]) {
    const names = elementsOf(String(await written(GPX, [...cutAt(track, [cut]), [point('b', 2e6)]])))
      .map(({ name }) => name)
      .filter((name) => name.startsWith('trk'));
    expect(names.join(' ')).toBe('trkpt trkpt trkseg trkpt trkpt trkseg trk trkpt trkseg trk');
  }
});

test('other columns are extensions, and missing values are left out', async () => {
  const row = { ...point('007', 500), speed: 125, note: '<b>' };
  expect(String(await written(GPX, [[row]]))).toContain(
    '<name>007</name>\n<extensions/>\n<trkseg>\n<trkpt lat="1" lon="2"><time>2024-05-01T00:00:00.500Z</time><extensions>' +
      '<modetrail:seconds>1714521600.5</modetrail:seconds><modetrail:speed>1.25</modetrail:speed>' +
      '<modetrail:a_x0020__x0022_note_x0022_>&lt;b&gt;</modetrail:a_x0020__x0022_note_x0022_></extensions></trkpt>',
  );
});

test("coordinates fit the schema's decimals and its range of longitudes", async () => {
  const xml = String(await written(GPX, [[{ ...point('a', 0), lat: -1.25e-8, lon: 180 }]]));
  expect(xml).toMatch(/<trkpt lat="-0\.00000001250*" lon="-180">/);
});

test('text that XML allows reads back unchanged', () =>
  check(
    fc.property(
      anyText.filter((text) => !/[^\t\n\r -\ufffd]/.test(text)),
      (text) => void expect(elementsOf(`<a>${xmlText(text)}</a>`)[0].text).toBe(text),
    ),
  ));

test('characters that XML forbids are replaced, and control characters stay apart', () => {
  expect(xmlText('\u0001\u0002\uffff\ud800😀')).toBe('␁␂\ufffd\ufffd😀');
});

test('any header gives a valid name of its own', () =>
  check(
    fc.property(fc.oneof(anyText, fc.constantFrom('', '_x_', ' ', '_x0020_', '1', 'a:b')), (header) => {
      const [{ name }] = elementsOf(`<${xmlName(header)}/>`);
      const unescaped = name.replace(/_x(\w{4})_|^_x_$/g, (_, hex) =>
        hex ? String.fromCharCode(Number(`0x${hex}`)) : '',
      );
      expect(unescaped).toBe(header);
    }),
  ));
