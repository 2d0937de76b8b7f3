import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lossesOf } from '../../../server/analysis/rules/funnel.ts';
import { ruleParameters } from '../../../server/analysis/rules/parameters.ts';
import { check } from '../../support/property.ts';
import { anyTrack, applyRules, type Move, times, trackOf, WALK } from './tracks.ts';

test('every point is either lost to one filter or classified', () => {
  const property = fc.property(anyTrack, fc.boolean(), fc.constantFrom(0, 30), (track, hasSteps, resample) => {
    const { funnel, rows } = applyRules(track, { resample }, { hasSteps });
    const lost = lossesOf(funnel, ruleParameters()).reduce((sum, loss) => sum + loss.points, 0);
    expect(funnel).toMatchObject({
      points: track.length,
      classified: track.length - lost,
      walking: rows.filter((row) => row.mode === 1).length,
      transit: rows.filter((row) => row.mode === 0).length,
      activityPoints: rows.filter((row) => row.activityPoint).length,
      cleaned: rows.filter((row) => row.mode === 0 || row.activityPoint).length,
    });
  });
  check(property);
});

test.each<[string, Move, RegExp]>([
  ['tooSoon', { seconds: 5 }, /under 20 s after.*--resample 20/],
  ['tooLate', { seconds: 300 }, /over 60 s after.*--max-interval/],
  ['noPosition', { lacks: 'position' }, /no position/],
  ['noSteps', { lacks: 'steps' }, /no step count.*--ignore-steps/],
  ['badStepSpeed', { steps: 900 }, /step speed outside 0 to 5/],
  ['tooFast', { speed: 200 }, /faster than 55 m\/s.*--max-speed/],
])('losing most points as %s gives a warning with cause and remedy', (filter, move, warning) => {
  const { funnel, notices } = applyRules(trackOf([WALK, ...times(8, move)]));
  expect(funnel).toMatchObject({ firstPoint: 1, [filter]: 8, classified: 1 });
  expect(notices).toEqual([expect.stringMatching(/^Warning: the rules kept only 10\.0% .* for 8 points/)]);
  expect(notices[0]).toMatch(warning);
});

test('there is no warning at half kept, nor for points thinned on request', () => {
  expect(applyRules(trackOf([WALK, WALK, { seconds: 5 }])).notices).toEqual([]);
  expect(applyRules(trackOf(times(200, { seconds: 1 })), { resample: 20 }).notices).toEqual([]);
});

test('thinning does not hide that most points have no position', () => {
  const track = trackOf([WALK, WALK, ...times(7, { lacks: 'position' })]);
  const { funnel, notices } = applyRules(track, { resample: 20 });
  expect(funnel).toMatchObject({ thinned: 2, noPosition: 5, classified: 2 });
  expect(notices).toEqual([expect.stringMatching(/^Warning.*no position/)]);
  expect(notices[0]).not.toContain('Use --resample');
});

test('a device that records every second, with a position every 40, gets no warning once thinned', () => {
  const moves = times(10, WALK).flatMap(() => [...times(39, { seconds: 1, lacks: 'position' }), { seconds: 1 }]);
  expect(applyRules(trackOf(moves), { resample: 20 })).toMatchObject({ funnel: { classified: 10 }, notices: [] });
});
