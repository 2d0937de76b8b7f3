import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimate, valueRange } from '../../web/charts/time-decimation.ts';
import { type Lane, readingsAt } from '../../web/charts/time-lanes.ts';
import { advanced, usualSpeed } from '../../web/charts/time-playing.ts';
import { formatInstant, timeTicks } from '../../web/charts/time-ticks.ts';
import { lengthOf, MIN_WINDOW_MS, panned, revealing, shareOf, zoomed } from '../../web/charts/time-window.ts';

const SEEDED = { seed: 6, numRuns: 200 };
const span = (from: string, until: string) => [Date.parse(from), Date.parse(until)] as const;
const seriesOf = (values: (number | null)[], timeMs = values.map((_, index) => index)) => ({
  label: 'x',
  colour: 'bus',
  timeMs,
  values,
});

test.each([
  ['Europe/Berlin', '2024-03-30T23:00Z', '2024-03-31T02:00Z', 4, '31 Mar|01:00|03:00|04:00'],
  ['Europe/Berlin', '2024-10-26T23:00Z', '2024-10-27T02:00Z', 4, '01:00|02:00|02:00|03:00'],
  ['Europe/Berlin', '2024-03-30T17:00Z', '2024-03-31T16:00Z', 4, '18:00|31 Mar|06:00|12:00|18:00'],
  ['Asia/Kathmandu', '2024-05-01T00:00Z', '2024-05-01T03:00Z', 3, '06:00|07:00|08:00'],
  ['America/St_Johns', '2024-01-01T12:00Z', '2024-01-01T15:00Z', 3, '09:00|10:00|11:00'],
  ['America/Sao_Paulo', '2018-11-03T00:00Z', '2018-11-05T12:00Z', 3, '3 Nov|4 Nov|5 Nov'],
  ['Asia/Singapore', '2016-07-01T00:00Z', '2016-07-20T00:00Z', 3, '4 Jul|11 Jul|18 Jul'],
  ['Asia/Singapore', '2016-09-15T00:00Z', '2017-05-01T00:00Z', 3, 'Oct 2016|Jan 2017|Apr 2017'],
  ['UTC', '2007-04-01T00:00Z', '2012-08-01T00:00Z', 3, '2008|2010|2012'],
  ['UTC', '2024-05-01T08:00:00.1Z', '2024-05-01T08:00:00.7Z', 3, '08:00:00.2|08:00:00.4|08:00:00.6'],
])('ticks in %s from %s to %s', (zone, from, until, count, labels) => {
  expect(timeTicks(span(from, until), count, zone).map(({ label }) => label)).toEqual(labels.split('|'));
});

test('ticks ascend within the window, and each says what the clock or calendar shows', () => {
  const zones = fc.constantFrom('Europe/Berlin', 'Australia/Lord_Howe', 'America/Sao_Paulo', 'Asia/Kolkata');
  const changes = fc.constantFrom(
    ...['2018-03-25T01:00Z', '2018-10-06T15:30Z', '2018-11-04T03:00Z', '2018-02-18T02:00Z'].map(Date.parse),
  );
  const property = fc.property(zones, changes, fc.integer({ min: 70, max: 360 }), (timeZone, changeMs, power) => {
    const reachMs = Math.round(2 ** (power / 10));
    const ticks = timeTicks([changeMs - reachMs, changeMs + reachMs], 10, timeZone);
    expect(ticks.length).toBeGreaterThanOrEqual(2);
    expect(ticks.length).toBeLessThanOrEqual(12);
    for (const [index, { timeMs, label }] of ticks.entries()) {
      expect(timeMs).toBeGreaterThan(ticks[index - 1]?.timeMs ?? changeMs - reachMs - 1);
      expect(timeMs).toBeLessThanOrEqual(changeMs + reachMs);
      const shown = (atMs: number) => new Date(atMs).toLocaleString('sv-SE', { timeZone }).split(' ');
      if (label.includes(':')) expect(shown(timeMs)[1]).toContain(label.slice(0, 8));
      else expect(shown(timeMs)[0]).not.toBe(shown(timeMs - 1)[0]);
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 60 });
});

test('an instant has its date in a long extent, and fractions in a short window', () => {
  const week = span('2016-07-10T23:00:05.25Z', '2016-07-17T00:00Z');
  const second = [week[0], week[0] + 1000] as const;
  expect(formatInstant(week[0], week, week, 'Asia/Singapore')).toBe('11 Jul 07:00:05');
  expect(formatInstant(week[0], second, second, 'Asia/Singapore')).toBe('07:00:05.25');
});

test('no zooming or panning leaves the extent', () => {
  const extent = [1000, 86_401_000] as const;
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const moves = fc.array(fc.tuple(between(0.01, 1000), between(0, 1), between(-1e8, 1e8)));
  const property = fc.property(moves, (all) => {
    let window: readonly [number, number] = extent;
    for (const [factor, share, byMs] of all) {
      const before = zoomed(window, factor, window[0] + share * lengthOf(window), extent);
      window = panned(before, byMs, extent);
      expect(lengthOf(window)).toBe(lengthOf(before));
      expect(lengthOf(window)).toBeGreaterThanOrEqual(MIN_WINDOW_MS);
      expect(window[0] >= extent[0] && window[1] <= extent[1]).toBe(true);
    }
  });
  fc.assert(property, SEEDED);
});

test('zooming holds its centre still, and the window follows a cursor only once that has left it', () => {
  const extent = [0, 100_000] as const;
  expect(shareOf(25_000, zoomed(extent, 4, 25_000, extent))).toBe(0.25);
  expect(revealing([0, 10_000], 9000, extent)).toEqual([0, 10_000]);
  expect(revealing([0, 10_000], 11_000, extent)).toEqual([10_000, 20_000]);
});

test('decimation keeps the extremes of every column of pixels', () => {
  const values = fc.array(fc.option(fc.integer()), { maxLength: 200, size: 'max' });
  const property = fc.property(values, (all) => {
    const expected = Array.from({ length: 8 }, (_, column) =>
      all.slice(column * 32, column * 32 + 32).filter((value) => value !== null),
    )
      .filter((some) => some.length > 0)
      .map((some) => ({ first: some[0], min: Math.min(...some), max: Math.max(...some), last: some.at(-1) }));
    expect(decimate(seriesOf(all), 1, [0, 256], 8)).toMatchObject(expected);
  });
  fc.assert(property, SEEDED);
});

test('a line breaks at nulls and gaps, and runs to the edges of the window', () => {
  const series = seriesOf([9, 1, 2, null, 3, 4, 5, 6, 9], [-20, -10, 10, 20, 30, 40, 90, 110, 120]);
  expect(
    decimate(series, 25, [0, 100], 100)
      .map(({ first, isJoined }) => `${isJoined ? '-' : ' '}${first}`)
      .join(''),
  ).toBe(' 1-2 3-4 5-6');
});

test('the scale ignores a wild value, but not a short ride or a lone event', () => {
  const slow = Array.from({ length: 1000 }, (_, index) => index % 5);
  expect(valueRange([seriesOf([...slow, 900, -900])])).toEqual([0, 4]);
  expect(valueRange([seriesOf([...slow, 48, 50, 49, 50])])).toEqual([0, 50]);
  expect(valueRange([seriesOf([...slow.map(() => 0), 7])])).toEqual([0, 7]);
  expect(valueRange([seriesOf([-3, null]), seriesOf([Number.NaN, 8])])).toEqual([-3, 8]);
  expect(valueRange([seriesOf([])])).toEqual([0, 1]);
});

test('readings give the band and the nearest value, and nothing in a gap', () => {
  const lanes: Lane[] = [
    { kind: 'bands', label: 'Diary', bands: [{ startMs: 0, endMs: 20, colour: 'bus', label: 'Bus' }] },
    { kind: 'lines', label: 'Speed', unit: 'km/h', gapMs: 20, series: [seriesOf([1, 2.345, 3], [0, 10, 100])] },
  ];
  const textsAt = (timeMs: number | null) => readingsAt(lanes, timeMs).map(({ text }) => text);
  expect([7, 50, 105, null].map(textsAt)).toEqual([
    ['Bus', '2.35 km/h'],
    [null, null],
    [null, '3 km/h'],
    [null, null],
  ]);
});

test('playback hurries through a skip, and through nothing beside it', () => {
  const skips = [
    [60_000, 28_860_000],
    [28_900_000, 28_901_000],
  ] as const;
  const times = [0];
  while (times.length < 20) times.push(advanced(times[times.length - 1], 100, 100, skips));
  expect(times.slice(0, 7)).toEqual([0, 10_000, 20_000, 30_000, 40_000, 50_000, 60_000]);
  const after = times.slice(times.indexOf(28_860_000));
  expect(after.slice(0, 6)).toEqual([0, 1, 2, 3, 4, 5].map((step) => 28_860_000 + step * 10_000));
  expect(usualSpeed([0, 30_000_000], skips)).toBe(20);
});
