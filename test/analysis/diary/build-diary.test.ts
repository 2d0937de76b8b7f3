import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { ModeDetector } from '../../../server/analysis/diary/build-diary.ts';
import { tripsOf } from '../../../server/analysis/diary/trips.ts';
import { decodeDiary, encodeDiary } from '../../../server/formats/chunk/diary-codec.ts';
import { check } from '../../support/property.ts';
import { Journey, METRES_PER_DEGREE, MONDAY_MS, schoolDay, totalMetres } from './journey.ts';

const minutesOf = ({ startMs, endMs }: { startMs: number; endMs: number }) => Math.round((endMs - startMs) / 60_000);
const mainModes = (journey: Journey) => tripsOf(journey.diary()).map((trip) => trip.mainMode);

describe('a school day', () => {
  test.each([1, 30, 180])('sampled every %i s has home, school, and two trips between them', (intervalS) => {
    const diary = schoolDay(103.8, intervalS).diary();
    expect(diary.stays.map(({ place }) => diary.places[place - 1].purpose)).toEqual(['home', 'work', 'home']);
    expect(tripsOf(diary)).toMatchObject([
      { originStay: 1, destinationStay: 2, distanceM: expect.closeTo(11_640, -2.7) },
      { originStay: 2, destinationStay: 3, distanceM: expect.closeTo(11_640, -2.7) },
    ]);
  });

  test('is cut into legs where the mode changes', () => {
    const { legs } = schoolDay().diary();
    expect(legs.map((leg) => [leg.trip, leg.mode === 'walk'])).toEqual([
      [1, true],
      [1, false],
      [2, false],
      [2, true],
    ]);
    expect(legs[0].endMs).toBe(legs[1].startMs);
  });

  test("has its home where the nights of the study's zone are", () => {
    expect(
      schoolDay()
        .diary({}, { zone: 'America/New_York' })
        .places.map(({ purpose }) => purpose),
    ).toEqual(['work', 'home']);
  });

  test('is the same across the antimeridian', () => {
    const [here, there] = [103.8, 179.99999].map((lon) => schoolDay(lon).diary());
    expect([there.stays.length, there.places.length]).toEqual([3, 2]);
    expect(Math.abs(there.stays[0].lon)).toBeCloseTo(180, 3);
    expect(totalMetres(there)).toBeCloseTo(totalMetres(here), -1);
  });

  test('is the same when it is taken in sections', () => {
    // A model looks at the other trips of a section, so its legs may differ by a fix.
    const detect: ModeDetector = ({ timeMs }) => ({
      modes: new Uint8Array(timeMs.length),
      confidences: new Float32Array(timeMs.length),
    });
    const { episodes } = schoolDay().diary({}, { detect });
    const inSections = schoolDay().diary({}, { detect, section: 1500 }).episodes;
    expect(inSections.map((episode) => episode.firstPoint)).toEqual(episodes.map((episode) => episode.firstPoint));
  });
});

describe('stays', () => {
  test('the last is found, and a stop shorter than the minimum is none', () => {
    expect(new Journey().move(5, 10).stay(4).move(5, 10).stay(6).diary().stays.map(minutesOf)).toEqual([6]);
  });

  test('a vehicle seen every six minutes makes none', () => {
    expect(new Journey(MONDAY_MS, 103.8, 360).move(60, 10).diary().stays).toEqual([]);
  });

  test('one goes on through a gap that ends at its spot, up to --max-stay-gap', () => {
    const journey = new Journey().stay(10).gap(120).stay(2).gap(120).stay(10);
    expect(journey.diary()).toMatchObject({ stays: [{ points: 132 }], legs: [] });
    expect(journey.diary({ maxStayGap: 900 }).stays.map(minutesOf)).toEqual([10, 10]);
  });
});

test('a gap stays a gap: it adds no travel, and joins no trips', () => {
  const diary = new Journey().stay(10).move(10, 1.4).gap(180, 9000).move(10, 1.4).stay(10).diary();
  expect(tripsOf(diary)).toMatchObject([{ destinationStay: null }, { originStay: null }]);
  expect(totalMetres(diary)).toBeLessThan(1700);
  expect(new Journey().stay(10).gap(180, 9000).stay(10).diary()).toMatchObject({ stays: { length: 2 }, legs: [] });
});

test.each([0, 1, 2])('a track of %i points works', (count) => {
  const { stays, legs } = new Journey().move(count / 6, 1.4).diary();
  expect([stays.length, legs.map((leg) => leg.points)]).toEqual([0, count === 0 ? [] : [count]]);
});

describe('drift', () => {
  test('jitter within a stay adds no distance', () => {
    expect(new Journey(MONDAY_MS, 103.8, 5, 45).stay(600).diary()).toMatchObject({ stays: { length: 1 }, legs: [] });
  });

  test('noise hardly lengthens a walk', () => {
    expect(totalMetres(new Journey(MONDAY_MS, 103.8, 1, 3).move(30, 1.4).diary()) / 2520).toBeCloseTo(1, 1);
  });

  test('jumps are flagged and add no distance, unless --keep-outliers says so', () => {
    const journey = new Journey().stay(30).move(20, 1.4).stay(30);
    const clean = totalMetres(journey.diary());
    const jumps = [60, 100, 101, 240];
    for (const point of jumps) journey.points[point].lat += 3000 / METRES_PER_DEGREE;
    const diary = journey.diary();
    expect([...diary.isOutlier.keys()].filter((point) => diary.isOutlier[point])).toEqual(jumps);
    expect([diary.stays.length, totalMetres(diary)]).toEqual([2, expect.closeTo(clean, -1)]);
    expect(totalMetres(journey.diary({ keepOutliers: true }))).toBeGreaterThan(clean + 15_000);
  });
});

describe('fast travel survives', () => {
  const withRamps = (topMps: number) => {
    const journey = new Journey().stay(10);
    for (const share of [0.2, 0.4, 0.6, 0.8]) journey.move(1, share * topMps);
    journey.move(40, topMps);
    for (const share of [0.8, 0.6, 0.4, 0.2]) journey.move(1, share * topMps);
    return journey.stay(10);
  };

  test.each([
    ['a fast train is rail', 83, 'rail'],
    ['a flight is not', 240, 'air'],
  ])('%s', (_, speedMps, mode) => {
    const diary = withRamps(speedMps).diary();
    expect([diary.isOutlier.includes(1), mainModes(withRamps(speedMps))]).toEqual([false, [mode]]);
    expect(totalMetres(diary) / (44 * 60 * speedMps)).toBeCloseTo(1, 2);
  });
});

describe('modes come from context, not from speed bins', () => {
  test('a motorway is not rail', () => {
    const journey = new Journey(MONDAY_MS, 103.8, 2, 2).stay(10);
    const town = () =>
      [7, 12, 0, 11, 14, 0, 9].map((speedMps, step) =>
        journey.move(0.4 + 0.1 * step, speedMps).turn(step % 2 ? 90 : -90),
      );
    town();
    // Twenty minutes at about 110 km/h, with bends and the changes of speed that other traffic brings.
    for (let step = 0; step < 200; step++)
      journey.move(0.1, 30 + 2 * Math.sin(step / 3) + Math.sin(step)).turn(4 * Math.sin(step / 7));
    town();
    expect(mainModes(journey.stay(10))).toEqual(['car']);
  });

  test('a car that crawls for a while is not a bike', () => {
    const journey = new Journey(MONDAY_MS, 103.8, 2, 2).stay(10).move(4, 16).move(0.5, 0).move(3, 19);
    for (let lurch = 0; lurch < 5; lurch++) journey.move(0.5, 5).move(0.3, 2);
    const { legs } = journey.move(4, 18).move(0.5, 0).move(3, 15).stay(10).diary();
    expect(legs.map(({ mode }) => mode)).not.toContain('bike');
  });
});

test('any track is covered, in order, by stays of the least length and legs with no gap', () => {
  const step = fc.tuple(
    fc.constantFrom('move', 'move', 'stay', 'gap'),
    fc.integer({ min: 0, max: 25 }),
    fc.constantFrom(0, 0.5, 1.4, -1.4, 9),
  );
  // Changes mode every few fixes, which no model would.
  const detect: ModeDetector = ({ timeMs }) => ({
    modes: Uint8Array.from(timeMs, (_, fix) => (fix >> 2) % 5),
    confidences: new Float32Array(timeMs.length).fill(0.5),
  });
  const shape = fc.record({
    intervalS: fc.constantFrom(5, 60, 400),
    noiseM: fc.constantFrom(0, 60),
    lostEvery: fc.constantFrom(3, 1e6),
    section: fc.constantFrom(50, 1e6),
  });
  const property = fc.property(
    fc.array(step, { maxLength: 12 }),
    shape,
    (steps, { intervalS, noiseM, lostEvery, section }) => {
      const journey = new Journey(MONDAY_MS, 103.8, intervalS, noiseM);
      for (const [kind, minutes, speedMps] of steps) {
        if (kind === 'gap') journey.gap(4 * minutes, 100 * speedMps);
        else journey.move(minutes, kind === 'stay' ? 0 : speedMps);
      }
      for (let point = 1; point < journey.points.length; point += lostEvery)
        Object.assign(journey.points[point], { lat: Number.NaN, lon: Number.NaN });
      const diary = journey.diary({}, { detect, section });
      let [linked, reachedMs] = [0, 0];
      for (const episode of diary.episodes) {
        const { startMs, endMs, points } = 'leg' in episode ? episode.leg : episode.stay;
        expect(episode.firstPoint).toBe(linked);
        expect(startMs).toBeGreaterThanOrEqual(reachedMs);
        expect(endMs - startMs).toBeGreaterThanOrEqual('stay' in episode ? 300_000 : 0);
        [linked, reachedMs] = [linked + points, endMs];
      }
      if (section > journey.points.length) expect(linked).toBe(journey.points.length);
      for (const { legs } of tripsOf(diary))
        expect(legs.slice(1).map((leg) => leg.startMs)).toEqual(legs.slice(0, -1).map((leg) => leg.endMs));
      const { stays, places, legs } = diary;
      expect(decodeDiary(encodeDiary(diary))).toEqual({ stays, places, legs });
    },
  );
  check(property, 300);
});
