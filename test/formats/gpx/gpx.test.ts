import { expect, test } from 'vitest';
import { CSV, checkMutations, folderOf, POINTS, preview, read } from '../input/reading.ts';

const points = (tag: string, inner = '') =>
  POINTS.map(({ time, lat, lon }) => `<${tag} lat="${lat}" lon='${lon}'><time>${time}</time>${inner}</${tag}>`).join(
    '\n',
  );
const track = (inner: string) => `<trk><name>Run</name><trkseg>${inner}</trkseg></trk>`;
const gpx = (inner: string, prolog = '') =>
  `<?xml version="1.0"?>${prolog}<gpx><metadata><time>2001-01-01T00:00:00Z</time></metadata>${inner}</gpx>`;
const SAMPLE = gpx(
  points('wpt') +
    track(points('trkpt', '<desc><![CDATA[a,<b>]]> &amp; &#233;</desc><extensions><x:hr>90</x:hr></extensions>')),
);

test('track points are read with their elements as columns, and waypoints are left out', async () => {
  const { firstRows } = await read(SAMPLE, { keep: ['hr', 'desc', 'track_name'] });
  const kept = { hr: '90', desc: 'a,<b> & é', track_name: 'Run' };
  expect(firstRows).toEqual(POINTS.map((point) => ({ participant: 'track', ...point, kept })));
});

test.each([
  ['waypoints', gpx(points('wpt'))],
  ['a route', gpx(`<rte>${points('rtept')}</rte>`)],
  ['prefixes', gpx(track(points('trkpt'))).replace(/<(\/?)(?=\w)/g, '<$1g:')],
  ['blank lines first', `\n\n${SAMPLE}`],
  ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
  ['a plain entity', gpx(track(points('trkpt')), '<!DOCTYPE gpx [<!ENTITY y "2016">]>').replaceAll('>2016', '>&y;')],
])('%s', async (_, content) => {
  expect((await read(content)).firstRows).toMatchObject(POINTS);
});

test('a bad point is a reject, by its number', async () => {
  const result = await read(
    gpx(track(`${points('trkpt', '<desc>a\nb</desc>')}<trkpt lon="1"><time>2016</time></trkpt>`)),
  );
  expect(result).toMatchObject({ rows: 3, rejects: 1, firstReject: { line: 3, reason: 'no lat' } });
});

test('a planned route and other XML are passed over in a folder', async () => {
  const files = { a: CSV, b: gpx(track('<trkpt lat="1" lon="2"/>')), c: '<?xml version="1.0"?><kml/>' };
  expect((await preview([folderOf(files)])).notices[0]).toMatch('Passed over 2 files');
});

test.each([
  ['cut off at line 3', SAMPLE.slice(0, -30)],
  ['malformed at line 1', gpx('<trk></rte>')],
  ['XML entity', gpx('&b;', '<!DOCTYPE gpx [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]>')],
  ['XML entity', gpx('&a;', '<!DOCTYPE gpx [<!ENTITY a SYSTEM "other.txt">]>')],
  ['64 levels', gpx('<a>'.repeat(99))],
  ['tag or text is longer', gpx(`<a b="${'c'.repeat(5 << 20)}"/>`)],
])('refusal: %s', async (message, content) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('mutants are read or refused', () => checkMutations(SAMPLE));
