import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packagePath } from '../../server/core/paths.ts';
import { analyseDiary, analyseRules, type ClassifiedPoint, type Point } from '../../server/library/index.ts';
import { simulateSensorCsv } from '../../server/simulation/sensor-csv.ts';
import { outputOf, temporaryHome } from '../support/cli.ts';
import { parseCsv, toCsv } from '../support/csv.ts';
import { temporaryDatabase } from '../support/database.ts';
import { check, shuffled } from '../support/property.ts';

/** A synthetic student's days, with repeats, half positions, 0,0, and poor and unknown accuracies. */
function untidyPoints() {
  const csv = Buffer.concat([...simulateSensorCsv({ seed: 3, participants: 1, days: 2, order: 'participant' })]);
  const number = (cell: string) => (cell === '' ? null : Number(cell));
  const points = parseCsv(csv.toString()).map((row, index) => ({
    time: 1000 * Number(row.timestamp),
    lat: index % 97 === 0 ? null : index % 101 === 0 ? 0 : number(row.lat),
    lon: index % 101 === 0 ? 0 : number(row.lon),
    steps: number(row.steps),
    accuracy: index % 89 === 0 ? 900 : index % 83 === 0 ? -1 : 10,
  }));
  return shuffled([...points, ...points.slice(200, 300)], 1);
}

const cells = (...values: unknown[]) => values.map((value) => String(value ?? ''));
const numeric = (row: Record<string, string>, ...names: string[]) =>
  names.map((name) => (row[name] === '' ? null : Number(row[name])));
const ruleRow = (point: ClassifiedPoint) => [
  ...[point.timeMs / 1000, point.lat, point.lon, point.timeStepS, point.speedStep, point.speedDistance],
  ...[Number(point.mode === 'walking'), Number(point.isActivityPoint)],
];

test.each([
  { fields: ['time', 'lat', 'lon', 'steps', 'accuracy'] as const, flags: [], rules: {}, diary: {} },
  {
    fields: ['time', 'lat', 'lon'] as const,
    flags: ['--max-walk-speed', '1.5', '--keep-last-activity', '--min-stay', '120'],
    rules: { maxWalkSpeed: 1.5, keepLastActivity: true },
    diary: { minStay: 120 },
  },
])('gives what the command line gives for $fields', async ({ fields, flags, ...options }) => {
  const points = untidyPoints().map((point) => Object.fromEntries(fields.map((name) => [name, point[name]])));
  const lines = points.map((point) => cells('a', ...Object.values(point)).join());
  const place = { home: temporaryHome(), url: await temporaryDatabase() };
  await outputOf(['import', '-'], { ...place, input: toCsv(`participant,${fields}`, lines) });
  await outputOf(['analyse', ...flags], place);
  const [classified, cleaned, stays, places, trips, legs] = await Promise.all(
    ['classified', 'cleaned', 'stays', 'places', 'trips', 'legs'].map(async (table) =>
      parseCsv(await outputOf(['export', table], place)),
    ),
  );
  const rules = analyseRules(points as unknown as Point[], options.rules);
  const diary = analyseDiary(points as unknown as Point[], options.diary);

  const columns = ['timestamp', 'lat', 'lon', 'time_step', 'speed_step', 'speed_distance', 'mode', 'activityPoint'];
  expect(rules.classified.map(ruleRow)).toEqual(classified.map((row) => numeric(row, ...columns)));
  expect(rules.cleaned.map(ruleRow)).toEqual(cleaned.map((row) => numeric(row, ...columns)));
  expect(cleaned.length).toBeGreaterThan(50);

  const id = (cell: string) => (cell === '' ? null : Number(cell.slice('a-S'.length)));
  const at = (row: Record<string, string>, prefix = '') => ({
    lat: expect.closeTo(Number(row[`${prefix}lat`]), 6),
    lon: expect.closeTo(Number(row[`${prefix}lon`]), 6),
  });
  const episode = (row: Record<string, string>) => ({
    startMs: Date.parse(row.start_time),
    endMs: Date.parse(row.end_time),
    points: Number(row.points),
  });
  const way = (row: Record<string, string>) => ({
    ...episode(row),
    distanceM: Number(row.distance_m),
    from: at(row, 'start_'),
    to: at(row, 'end_'),
  });
  expect(diary).toEqual({
    stays: stays.map((row) => ({ id: id(row.stay_id), placeId: id(row.place_id), ...episode(row), ...at(row) })),
    places: places.map((row) => ({ id: id(row.place_id), purpose: row.purpose || null, ...at(row) })),
    trips: trips.map((row) => ({
      id: id(row.trip_id),
      mainMode: row.main_mode,
      originStayId: id(row.origin_stay_id),
      destinationStayId: id(row.destination_stay_id),
      ...way(row),
    })),
    legs: legs.map((row) => ({
      id: id(row.leg_id),
      tripId: id(row.trip_id),
      mode: row.mode,
      confidence: Number(row.confidence),
      ...way(row),
    })),
  });
  expect(diary.places.map(({ purpose }) => purpose)).toEqual(expect.arrayContaining(['home', 'work']));
  expect(new Set(diary.legs.map(({ mode }) => mode)).size).toBeGreaterThan(1);
});

test('takes dates, ISO times and any iterable, and leaves the points as they were', () => {
  const points = Object.freeze(untidyPoints().map((point) => Object.freeze(point)));
  const spellings = [(ms: number) => new Date(ms), (ms: number) => new Date(ms).toISOString()];
  const written = points.map((point, index) => ({ ...point, time: spellings[index % 2](point.time) }));
  expect(analyseRules(written.values())).toEqual(analyseRules(points));
});

test('uses the zone and the model that it is given', () => {
  const points = untidyPoints();
  const diary = analyseDiary(points);
  expect(analyseDiary(points, { timeZone: '-04:00' }).places).not.toEqual(diary.places);
  const model = JSON.parse(readFileSync(packagePath('models', 'travel-modes.json'), 'utf8'));
  expect(analyseDiary(points, { model: JSON.stringify(model) })).toEqual(diary);
  model.modes.reverse();
  expect(analyseDiary(points, { model: JSON.stringify(model) }).legs).not.toEqual(diary.legs);
  expect(analyseDiary(points)).toEqual(diary);
});

test('no points give empty results, and notices name options as the library does', () => {
  expect(analyseRules([])).toEqual({ classified: [], cleaned: [], notices: [] });
  expect(analyseDiary([])).toEqual({ stays: [], places: [], trips: [], legs: [] });
  const sparse = [0, 1, 2].map((hour) => ({ time: 1.5e12 + hour * 3.6e6, lat: 1, lon: 2, steps: 0 }));
  expect(analyseRules(sparse).notices).toEqual([expect.stringContaining('Raise maxInterval: ')]);
});

test('every point of any track belongs to one stay or leg', () => {
  const degrees = fc.double({ min: 1, max: 1.01, noNaN: true });
  const point = fc.record({ second: fc.nat(5000), lat: degrees, lon: degrees });
  const property = fc.property(fc.uniqueArray(point, { selector: ({ second }) => second }), (points) => {
    const { stays, legs } = analyseDiary(points.map((point) => ({ ...point, time: 1.5e12 + 1000 * point.second })));
    expect([...stays, ...legs].reduce((sum, episode) => sum + episode.points, 0)).toBe(points.length);
  });
  check(property, 50);
});

const GOOD = { time: 1.5e12, lat: 1.3, lon: 103.8 };

test.each([
  [null, TypeError, 'points[1] must have time, lat and lon'],
  [{ time: 1.5e12, latitude: 1, longitude: 2 }, TypeError, 'points[1] must have time, lat and lon'],
  [{ ...GOOD, time: undefined }, TypeError, 'points[1].time must be a Date'],
  [{ ...GOOD, time: 1.5e9 }, RangeError, 'points[1].time is 1500000000, which as milliseconds'],
  [{ ...GOOD, time: new Date('never') }, RangeError, 'points[1].time is NaN'],
  [{ ...GOOD, time: '2016-07-11T08:00:00' }, RangeError, 'with Z or an offset'],
  [{ ...GOOD, time: '2016-02-30T08:00:00Z' }, RangeError, 'must be ISO 8601'],
  [{ ...GOOD, time: '03/04/2016 08:00:00Z' }, RangeError, 'must be ISO 8601'],
  [{ ...GOOD, lat: '1.3' }, TypeError, 'points[1].lat must be a number'],
  [{ ...GOOD, lat: 103.8 }, RangeError, 'points[1].lat is 103.8, and must be between -90 and 90'],
  [{ ...GOOD, steps: Number.POSITIVE_INFINITY }, RangeError, 'must be finite'],
  [{ ...GOOD, participant: 'b' }, RangeError, 'points[1] is of another participant'],
])('refuses the point %j', (point, type, message) => {
  for (const analyse of [analyseRules, analyseDiary]) {
    expect(() => analyse([GOOD, point as Point])).toThrow(message);
    expect(() => analyse([GOOD, point as Point])).toThrow(type);
  }
});

test.each([
  [analyseRules, { minStay: 1 }, 'There is no option "minStay"'],
  [analyseRules, { maxSpeed: '5' }, 'maxSpeed must be a number'],
  [analyseRules, { minInterval: 90 }, /^minInterval is above maxInterval/],
  [analyseDiary, { stayRadius: -1 }, /^stayRadius must be a number of 0 or more/],
  [analyseDiary, { timeZone: 'Mars' }, '"Mars" is not a time zone'],
  [analyseDiary, { model: 'default' }, 'not a usable mode model'],
  [analyseDiary, null, 'The options must be an object'],
])('refuses bad options (%#)', (analyse, options, message) => {
  expect(() => analyse([GOOD], options as object)).toThrow(message);
});
