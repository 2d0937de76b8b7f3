import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RULE_PARAMETERS, type RuleParameters, ruleParameters } from '../../../server/analysis/rules/parameters.ts';
import { divideRounded, toHundredths } from '../../../server/analysis/rules/rounding.ts';
import { smoothModes } from '../../../server/analysis/rules/smoothing.ts';
import { check } from '../../support/property.ts';
import { hundredthsOf, referenceRules, referenceSmoothing } from './reference.ts';
import { anyTrack, applyRules, type Move, RIDE, STAY, times, trackOf, WALK } from './tracks.ts';

const anyCuts = fc.array(fc.nat(), { maxLength: 6 });

describe('the published method', () => {
  test('gives the rows of the plain reference, however the track is cut into stretches', () => {
    const property = fc.property(anyTrack, anyCuts, (track, cuts) => {
      expect(applyRules(track, {}, { cuts }).rows).toEqual(referenceRules(track));
    });
    check(property, 500);
  });

  test('smooths every pattern of ten modes as the three passes do', () => {
    const timeSteps = fc.array(fc.constantFrom(30, 30, 150, 151, 270), { minLength: 9, maxLength: 9 });
    for (const [pattern, steps] of fc.sample(timeSteps, { seed: 1, numRuns: 3072 }).entries()) {
      const modes = Uint8Array.from({ length: 10 }, (_, bit) => (pattern >> bit) & 1);
      const expected = referenceSmoothing([...modes], [Number.NaN, ...steps]);
      smoothModes(modes.slice(), Float32Array.of(Number.NaN, ...steps), 300, (point) => {
        modes[point] ^= 1;
      });
      expect(modes.join('')).toBe(expected.join(''));
    }
  });

  test.each<[Move, number | undefined]>([
    [{ seconds: 19.999 }, undefined],
    [{ seconds: 20 }, 1],
    [{ seconds: 60.999 }, 1],
    [{ seconds: 61 }, undefined],
    [{ steps: 150 }, 1],
    [{ steps: 151 }, undefined],
    [{ steps: -1 }, undefined],
    [{ speed: 55 }, 0],
    [{ speed: 55.01 }, undefined],
    [{ speed: 4, steps: 90 }, 0],
    [{ speed: 3.99, steps: 90 }, 1],
    [{ speed: 1, steps: 9 }, 1],
    [{ speed: 1.01, steps: 9 }, 0],
    [{ speed: 1.32, steps: 10 }, 0],
    [{ speed: 1.31, steps: 10 }, 1],
  ])('at a threshold, %o has the mode %s', (move, mode) => {
    expect(applyRules(trackOf([move])).rows[0]?.mode).toBe(mode);
  });

  test.each([0, 1, 2])('takes a track of %i points', (points) => {
    const track = trackOf([STAY]).slice(0, points);
    expect(applyRules(track).rows).toEqual(referenceRules(track));
    expect(applyRules(track, { keepLastActivity: true }).funnel).toMatchObject({ points, cleaned: points >> 1 });
  });

  test('measures a step across the antimeridian the short way', () => {
    const track = trackOf([WALK]).map((point, i) => ({ ...point, lat: -17, lon: i === 0 ? 179.9998 : -179.9998 }));
    expect(applyRules(track).rows).toMatchObject([{ speedDistance: 141, mode: 1 }]);
  });
});

describe('rounding', () => {
  test('takes ties away from zero', () => {
    expect([1.005, 0.285, 1.025, -1.005, 0.125, -0.004].map(toHundredths)).toEqual([101, 29, 103, -101, 13, 0]);
    expect([divideRounded(10, 20), divideRounded(9, 20), divideRounded(4020, 40)]).toEqual([1, 0, 101]);
    expect(applyRules(trackOf([{ seconds: 40, steps: 41 }])).rows[0].speedStep).toBe(103);
  });

  test('rounds the printed digits, on ties and a hair beside them', () => {
    const nearTie = fc
      .tuple(fc.integer({ min: -2e9, max: 2e9 }), fc.integer({ min: -2, max: 2 }))
      .map(([hundredths, hairs]) => ((hundredths + 0.5) / 100) * (1 + hairs * Number.EPSILON));
    check(
      fc.property(nearTie, (value) => void expect(toHundredths(value)).toBe(hundredthsOf(value))),
      3000,
    );
  });
});

describe('the remedies', () => {
  test('resampling equals the published method on the thinned track', () => {
    const property = fc.property(anyTrack, anyCuts, fc.integer({ min: 1, max: 60 }), (track, cuts, resample) => {
      const thinned: typeof track = [];
      for (const point of track) {
        const isDue = thinned.length === 0 || point.timeMs - thinned[thinned.length - 1].timeMs >= 1000 * resample;
        if (isDue && !Number.isNaN(point.lat)) thinned.push(point);
      }
      const expected = referenceRules(thinned).map((row) => ({ ...row, point: track.indexOf(thinned[row.point]) }));
      expect(applyRules(track, { resample }, { cuts }).rows).toEqual(expected);
    });
    check(property);
  });

  test('with no steps, a dense track is thinned and decided by speed alone, with a word on it', () => {
    const track = trackOf([0.1, 1.4, 9, 0.1].flatMap((speed) => times(80, { seconds: 1, speed, lacks: 'steps' })));
    const { rows, notices } = applyRules(track, {}, { hasSteps: false, cuts: [7, 100] });
    expect(rows.map((row) => row.mode).join('')).toBe('1111111100001111');
    expect(rows.filter((row) => row.activityPoint).map((row) => row.point)).toEqual([80]);
    expect(notices).toEqual([expect.stringMatching(/no step counts.*20 s apart.*speed alone.*static up to 0\.2 m\/s/)]);
  });

  test('the last static point is an activity point only on request', () => {
    const track = trackOf([STAY, STAY, RIDE, RIDE, RIDE, STAY, STAY, WALK]);
    const marked = (keepLastActivity: boolean) =>
      applyRules(track, { keepLastActivity }).rows.flatMap((row) => (row.activityPoint ? row.point : []));
    expect([marked(false), marked(true)]).toEqual([[2], [2, 7]]);
  });
});

describe('parameters', () => {
  const slowRides = [...times(3, { speed: 1.5 }), ...times(3, { speed: 3, steps: 15 })];
  const track = trackOf([STAY, RIDE, STAY, WALK, { seconds: 50 }, ...slowRides, ...times(3, WALK), STAY]);
  const changes: RuleParameters = {
    minInterval: 31,
    maxInterval: 40,
    minStepSpeed: 0.1,
    maxStepSpeed: 1,
    maxSpeed: 10,
    transitSpeed: 1.1,
    idleStepSpeed: 2,
    idleTransitSpeed: 2,
    transitStride: 7,
    smoothingWindow: 59,
    activityDistance: 5000,
    earthRadius: 6_378_137,
    resample: 45,
    keepLastActivity: true,
    ignoreSteps: true,
    maxWalkSpeed: 1,
    staticSpeed: 5,
  };

  test.each(Object.keys(RULE_PARAMETERS) as (keyof RuleParameters)[])('%s has an effect', (name) => {
    const options = { hasSteps: name !== 'maxWalkSpeed' && name !== 'staticSpeed' };
    expect(applyRules(track, { [name]: changes[name] }, options).rows).not.toEqual(applyRules(track, {}, options).rows);
  });

  test.each<[Partial<RuleParameters>, RegExp]>([
    [{ maxSpeed: -1 }, /--max-speed must be/],
    [{ smoothingWindow: Number.POSITIVE_INFINITY }, /--smoothing-window must be/],
    [{ minInterval: 0 }, /at least 1 second/],
    [{ minInterval: 61 }, /--min-interval is above --max-interval/],
    [{ resample: 61 }, /--resample is above --max-interval/],
    [{ minStepSpeed: 6 }, /--min-step-speed is above --max-step-speed/],
  ])('%o is refused', (given, message) => {
    expect(() => ruleParameters(given)).toThrow(message);
  });
});
