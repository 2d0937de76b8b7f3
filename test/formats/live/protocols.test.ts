import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readOsmAnd } from '../../../server/formats/live/osmand.ts';
import { readOwnTracks } from '../../../server/formats/live/owntracks.ts';
import { readSensorLogger, withNanosecondsQuoted } from '../../../server/formats/live/sensor-logger.ts';
import { nameOf, pointTime, sampleTimeOfNs } from '../../../server/formats/live/values.ts';
import { rewriteAppPath } from '../../../server/http/live/app-paths.ts';
import { check } from '../../support/property.ts';

const T = 1_700_000_000_000;
const reading = (name: string, afterMs: number, x: number, y = 0, z = 0) => ({
  name,
  time: (T + afterMs) * 1e6,
  values: { x, y, z },
});
const streamsOf = (payload: unknown[], isInverted = false) =>
  JSON.parse(JSON.stringify(readSensorLogger(payload, 'd', isInverted).streams)).map(
    ({ source, samples }: { source: { sensor: string; hasGravity: boolean }; samples: unknown }) => [
      source.sensor,
      source.hasGravity,
      samples,
    ],
  );

test('a time is read in every spelling that the apps use', () => {
  const spellings = [
    T / 1000,
    '1700000000',
    '1700000000.000',
    T,
    T * 1e6,
    '2023-11-14T22:13:20Z',
    '2023-11-14 22:13:20',
    '2023-11-15T06:13:20.000+08:00',
    '2023-11-15T06:13:20.000 08:00',
  ];
  expect(spellings.map(pointTime)).toEqual(spellings.map(() => T));
  for (const bad of [0, -T, '', null, '2023-11-14', 'soon', {}, 5e12]) expect(() => pointTime(bad)).toThrow(/time/);
});

test('nanoseconds are rounded to the microsecond by their digits', () => {
  check(
    fc.property(fc.bigInt(10n ** 18n, 4n * 10n ** 18n), (ns) => {
      expect(sampleTimeOfNs(JSON.parse(withNanosecondsQuoted(`{"time":${ns}}`)).time)).toBe(
        Number((ns + 500n) / 1000n) / 1000,
      );
      const wholeUs = ns / 1000n;
      expect(sampleTimeOfNs(JSON.parse(`${wholeUs}000`))).toBe(Number(wholeUs) / 1000);
    }),
  );
});

test('OwnTracks: only locations count, and an encrypted message is kept as a reject', () => {
  const location = { _type: 'location', tst: T / 1000, lat: 1.5, lon: '103.5', acc: -1 };
  expect(readOwnTracks([{}, { ...location, _type: 'waypoint' }, location, { _type: 'encrypted' }])).toEqual({
    points: [[T, 1.5, 103.5, null]],
    rejects: [{ reason: expect.stringContaining('encrypted'), text: '{"_type":"encrypted"}' }],
  });
});

test('OsmAnd: other names, no time, no fix, and a reject without the other fields', () => {
  const coords = { latitude: 1, longitude: 2, accuracy: 3 };
  expect(readOsmAnd({ location: [{ timestamp: T, coords }] }, 0).points).toEqual([[T, 1, 2, 3]]);
  expect(readOsmAnd({ location: '1,2', acc: '3' }, T).points).toEqual([[T, 1, 2, 3]]);
  expect(readOsmAnd({ lat: '0', longitude: '0', time: T }, 0).points).toEqual([[T, null, null, null]]);
  expect(readOsmAnd({ lat: '91', lon: '2', timestamp: T, token: 'secret' }, 0).rejects).toEqual([
    { reason: 'the latitude 91 is not between -90 and 90 degrees', text: `{"timestamp":${T},"lat":"91","lon":"2"}` },
  ]);
  expect(readOsmAnd({ lat: '1', lon: '2', valid: 'false' }, T).points).toEqual([]);
});

test('Sensor Logger: gravity is added, and only accelerations change sign', () => {
  const linear = [reading('accelerometer', 20, 2), reading('accelerometer', 0, 1)];
  const gravity = [reading('gravity', 19, 0, 0, -9), reading('gravity', 1, 0, 0, -8)];
  expect(streamsOf([...gravity, ...linear, reading('gyroscope', 0, 0.5)], true)).toEqual([
    [
      'accelerometer',
      true,
      [
        [T, -1, 0, 8],
        [T + 20, -2, 0, 9],
      ],
    ],
    ['gyroscope', false, [[T, 0.5, 0, 0]]],
  ]);
  expect(streamsOf([...linear, ...gravity, reading('totalacceleration', 0, 7)])).toEqual([
    ['accelerometer', true, [[T, 7, 0, 0]]],
  ]);
  expect(streamsOf([linear[1], reading('gravity', 5000, 9)])).toEqual([['accelerometer', false, [[T, 1, 0, 0]]]]);
});

test('whatever the fields hold, a record becomes a row that can be stored, or a reject', () => {
  const value = fc.oneof(fc.jsonValue(), fc.double({ min: -200, max: 200 }), fc.constantFrom(T, T * 1e6, '1e999'));
  check(
    fc.property(fc.tuple(value, value, value, value), ([time, a, b, c]) => {
      const values = { x: a, y: b, z: c, latitude: a, longitude: b, horizontalAccuracy: c };
      for (const { points = [], streams = [], rejects = [] } of [
        readOwnTracks({ _type: 'location', tst: time, lat: a, lon: b, acc: c }),
        readOsmAnd({ timestamp: time, lat: a, lon: b, accuracy: c }, T),
        readSensorLogger([{ name: 'location', time, values }], '', false),
        readSensorLogger([{ name: 'gyroscope', time, values }], '', false),
      ]) {
        const rows = [...points, ...streams.flatMap(({ samples }) => samples)];
        expect(rows.length + rejects.length).toBe(1);
        expect(rows.flat().filter((cell) => cell !== null && !Number.isFinite(cell))).toEqual([]);
      }
    }),
    1000,
  );
});

test('an id that the database could not hold is refused', () => {
  for (const id of ['a\0', '\ud800', 'a'.repeat(201), ['a']]) expect(() => nameOf(id, 'id')).toThrow(/the id/);
  expect([nameOf(' 孩子 ', 'id'), nameOf(17, 'id')]).toEqual(['孩子', '17']);
});

test("only the accelerometer app's paths are rewritten", () => {
  const live = '/api/v1/datasets/default/live';
  expect(['/acceleration', '/activity/training?token=a', `${live}/activity/training`].map(rewriteAppPath)).toEqual([
    `${live}/acceleration`,
    `${live}/training?token=a`,
    `${live}/training`,
  ]);
  for (const url of ['/', '/trainings', '/api/v1/training', '/?a=/training']) expect(rewriteAppPath(url)).toBe(url);
});
