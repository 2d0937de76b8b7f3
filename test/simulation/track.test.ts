import { describe, expect, it } from 'vitest';
import { FIRST_MIDNIGHT_EPOCH_S, isoWeek, weekdayNumber } from '../../server/simulation/calendar.ts';
import { GPS_LOGGER, WIFI_SENSOR } from '../../server/simulation/device/settings.ts';
import { TRUE_MODES } from '../../server/simulation/movement/itinerary.ts';
import { simulateTrack } from '../../server/simulation/track.ts';

const FLAWLESS = { noiseM: [0, 0], jumpChance: 0, noFixChance: 0, noFixOnTrainChance: 0, gapsPerHour: 0 } as const;
const intervals = Array.from({ length: 30 }, (_, index) => [...simulateTrack({ seed: 5, index, days: 5 })])
  .flat()
  .flatMap(({ epochS, lat, steps, mode }) =>
    Array.from(epochS.subarray(1), (time, i) => ({
      seconds: time - epochS[i],
      hour: ((time - FIRST_MIDNIGHT_EPOCH_S) / 3600) % 24,
      steps: steps[i + 1] - steps[i],
      hasFix: !Number.isNaN(lat[i + 1]),
      isRepeat: lat[i + 1] === lat[i],
      mode: mode[i] === mode[i + 1] ? TRUE_MODES[mode[i]] : 'change',
    })),
  );
const shareOf = <T>(items: T[], test: (item: T) => boolean) => items.filter(test).length / items.length;
const inMode = (mode: string) => intervals.filter((interval) => interval.mode === mode);

describe('the Wi-Fi sensor', () => {
  it('samples mostly every 20 to 60 s, and sleeps at night', () => {
    const usual = shareOf(intervals, ({ seconds }) => seconds >= 20 && seconds <= 60);
    expect(usual).toBeGreaterThan(0.83);
    expect(usual).toBeLessThan(0.93);
    expect(intervals.every(({ seconds }) => seconds > 0)).toBe(true);
    expect(shareOf(intervals, ({ hour }) => hour < 5 || hour > 23)).toBeLessThan(0.01);
  });

  it('repeats its coordinates only when still', () => {
    expect(shareOf(inMode('stay'), ({ isRepeat }) => isRepeat)).toBeGreaterThan(0.85);
    expect(shareOf(inMode('car'), ({ isRepeat }) => isRepeat)).toBeLessThan(0.15);
  });

  it('now and then loses its position or resets its step count', () => {
    for (const share of [shareOf(intervals, (i) => !i.hasFix), shareOf(intervals, (i) => i.steps < 0)]) {
      expect(share).toBeGreaterThan(0);
      expect(share).toBeLessThan(0.03);
    }
  });

  it('counts many steps on foot and few in vehicles', () => {
    const isBrisk = ({ steps, seconds }: (typeof intervals)[number]) => steps / seconds > 0.5;
    expect(shareOf(inMode('walk'), isBrisk)).toBeGreaterThan(0.9);
    expect(shareOf(['bus', 'car', 'rail'].flatMap(inMode), isBrisk)).toBeLessThan(0.01);
  });
});

describe('other devices', () => {
  const dayWith = (device: typeof GPS_LOGGER) => [...simulateTrack({ seed: 5, index: 2, days: 1, device })][0];
  const truth = dayWith({ ...GPS_LOGGER, ...FLAWLESS });

  it('see the same movement', () => {
    const sparse = dayWith({ ...WIFI_SENSOR, ...FLAWLESS });
    const seconds = [...sparse.epochS].map((time) => time - FIRST_MIDNIGHT_EPOCH_S);
    expect(truth.epochS).toHaveLength(86_400);
    expect([...sparse.lon]).toEqual(seconds.map((second) => truth.lon[second]));
    expect([...sparse.mode]).toEqual(seconds.map((second) => truth.mode[second]));
  });

  it('have noise of the size and memory asked for', () => {
    const noisy = dayWith({ ...GPS_LOGGER, ...FLAWLESS, noiseM: [5, 5], noiseMemoryS: 30 });
    const errorsM = noisy.lat.map((lat, i) => (lat - truth.lat[i]) * 111_170);
    const covariance = (lagS: number) =>
      errorsM.subarray(lagS).reduce((sum, error, i) => sum + error * errorsM[i], 0) / errorsM.length;
    expect(Math.sqrt(covariance(0))).toBeCloseTo(5, 0);
    expect(covariance(30) / covariance(0)).toBeCloseTo(1 / Math.E, 1);
  });
});

describe('the calendar', () => {
  it('starts on Monday 2016-07-11 in Singapore, and turns the year by ISO weeks', () => {
    expect(FIRST_MIDNIGHT_EPOCH_S).toBe(Date.parse('2016-07-11T00:00:00+08:00') / 1000);
    expect([0, 5, 6].map(weekdayNumber)).toEqual([2, 7, 1]);
    expect([0, 6, 7, 174, 175].map(isoWeek)).toEqual([28, 28, 29, 52, 1]);
  });
});
