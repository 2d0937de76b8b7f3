import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { jsonRecords } from '../../../server/formats/json/json-records.ts';
import { cutAt } from '../../support/property.ts';
import { CSV, checkMutations, folderOf, POINTS, preview, read } from '../input/reading.ts';

const json = (value: unknown) => JSON.stringify(value, null, 1);
const feature = (type: string, coordinates: unknown, properties: unknown) => ({
  type: 'Feature',
  geometry: { type, coordinates },
  properties,
});
const collection = (...features: unknown[]) => json({ type: 'FeatureCollection', bbox: [1, 2, 3, 4], features });
const times = POINTS.map(({ time }) => time);
const positions = POINTS.map(({ lat, lon }) => [lon, lat]);
const features = POINTS.map(({ time, lat }, at) =>
  feature('Point', positions[at], { time, latitude: Math.round(lat) }),
);
const e7 = POINTS.map(({ lat, lon }) => ({ latitudeE7: Math.round(lat * 1e7), longitudeE7: Math.round(lon * 1e7) }));
const degrees = POINTS.map(({ lat, lon }) => `${lat}°, ${lon}°`);

const SAMPLES = {
  'Point features': collection(...features),
  'a feature on each line': features.map((one) => `\x1e${JSON.stringify(one)}\n`).join(''),
  'a list of features': json(features),
  coordTimes: json(feature('LineString', positions, { timestamp: '2001-01-01T00:00:00Z', coordTimes: times })),
  coordinateProperties: collection(
    feature('MultiLineString', [[positions[0]], [positions[1]]], {
      coordinateProperties: { times: times.map((t) => [t]) },
    }),
  ),
  'times as a fourth coordinate': collection(
    feature(
      'LineString',
      positions.map((position, at) => [...position, 0, Date.parse(times[at]) / 1000]),
      null,
    ),
  ),
  'Records.json': json({
    locations: e7.map((place, at) => ({
      ...place,
      activity: [{ timestamp: '2001-01-01T00:00:00Z' }],
      timestamp: times[at],
    })),
  }),
  timestampMs: json({ locations: e7.map((place, at) => ({ timestampMs: String(Date.parse(times[at])), ...place })) }),
  "Android's timeline": json({
    semanticSegments: [{ visit: {} }, { timelinePath: degrees.map((point, at) => ({ point, time: times[at] })) }],
  }),
  'raw signals alone': json({
    semanticSegments: [],
    rawSignals: degrees.map((LatLng, at) => ({ position: { LatLng, timestamp: times[at] } })),
  }),
  "iOS's timeline": json([
    { startTime: '2016-07-10T08:00:00.000+08:00', visit: {} },
    {
      startTime: '2016-07-11T07:50:00.000+08:00',
      timelinePath: POINTS.map(({ lat, lon }, at) => ({
        point: `geo:${lat},${lon}`,
        durationMinutesOffsetFromStartTime: String(10 + at / 2),
      })),
    },
  ]),
};

describe.each(Object.entries(SAMPLES))('%s', (_, sample) => {
  test('gives its points', async () => {
    expect(await read(sample)).toMatchObject({ rejects: 0, firstRows: POINTS });
  });
  test('mutants are read or refused', () => checkMutations(sample, read, 100));
});

test('coordinates that overflowed are negative again', async () => {
  const location = { latitudeE7: 2 ** 32 - 335_000_000, longitudeE7: 2 ** 32 - 706_000_000, timestamp: times[0] };
  expect((await read(json({ locations: [location] }))).firstRows).toMatchObject([{ lat: -33.5, lon: -70.6 }]);
});

test('long ids keep their digits, and a property may first appear late', async () => {
  const users = ['LONG', '007'].map((user, at) => feature('Point', positions[at], { user, time: times[at] }));
  const late = feature('Point', positions[0], { user: 'a', time: times[0], label: 'bus' });
  const { firstRows } = await read(collection(...users, late).replace('"LONG"', '12345678901234567891'));
  expect(firstRows.map(({ participant, label }) => [participant, label])).toEqual([
    ['12345678901234567891', null],
    ['007', null],
    ['a', 'bus'],
  ]);
});

test.each([
  ['its geometry is neither a point nor a line', feature('Polygon', [positions], {})],
  ['a line has 2 positions and 1 time', feature('LineString', positions, { times: [times[0]] })],
  ['its coordinates are not a longitude and a latitude', feature('Point', [1], {})],
  ['it is not a feature with a geometry', 5],
])('a reject: %s', async (reason, bad) => {
  expect(await read(collection(bad, ...features))).toMatchObject({ rows: 3, firstReject: { line: 1, reason } });
});

test("Python's NaN is a missing value", async () => {
  const { firstRows } = await read(collection(...features).replace('103.8', 'NaN'));
  expect(firstRows).toMatchObject([{ lat: null, lon: null }, POINTS[1]]);
});

test('places and other JSON are passed over in a folder', async () => {
  const files = { a: CSV, b: collection(feature('Point', [1, 2], { name: 'School' })), c: json({ id: 1, time: 2 }) };
  expect((await preview([folderOf(files)])).notices[0]).toMatch('Passed over 2 files');
});

test.each([
  ['cut off at line', SAMPLES['Records.json'].slice(0, -20)],
  ['malformed at line 3', '{"locations": [\n{},\n{"a" 1}]}'],
  ['malformed at line 1', '{"locations": [{},]}'],
  ['text outside its objects', `// From the phone\n${SAMPLES['Records.json']}`],
  ['64 levels', `{"features": ${'['.repeat(99)}`],
  ['5,000,000 values', `{"features": [[${'0,'.repeat(5_100_000)}0]]}`],
])('refusal: %s', async (message, content) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('records are those of JSON.parse, wherever the bytes are cut', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\,[]{}:é\n1234567890') });
  const value = fc.oneof(text, fc.object({ key: text, values: [text, fc.integer(), fc.constant(null)], maxDepth: 3 }));
  const cuts = fc.array(fc.nat(), { maxLength: 30, size: 'max' });
  const property = fc.asyncProperty(fc.array(value), value, cuts, async (items, other, at) => {
    const bytes = Buffer.from(json({ before: [other], items, after: other }));
    async function* pieces() {
      for (const piece of cutAt([...bytes], at)) yield Buffer.from(piece);
    }
    const records = [];
    for await (const batch of jsonRecords(pieces(), new Set(['items']))) records.push(...batch);
    const document = { value: { before: [other], items: [], after: other } };
    expect(records).toEqual([...items.map((item) => ({ list: 'items', value: item })), document]);
  });
  await fc.assert(property, { seed: 2016, numRuns: 300 });
});
