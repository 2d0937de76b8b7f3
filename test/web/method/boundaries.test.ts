import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judgeGroundSpeed, judgeSpeeds } from '../../../server/analysis/rules/mode.ts';
import { ruleParameters } from '../../../server/analysis/rules/parameters.ts';
import { modeOf, WALKING } from '../../../server/analysis/rules/verdict.ts';
import { boundaryOf } from '../../../web/method/boundaries.ts';
import { check } from '../../support/property.ts';

const TOP_STEP = 5;
const hundredths = (max: number) => fc.integer({ min: 0, max }).map((value) => value / 100);
const thresholds = fc.record({
  transitSpeed: hundredths(800),
  idleStepSpeed: hundredths(600),
  idleTransitSpeed: hundredths(800),
  transitStride: hundredths(800),
  maxWalkSpeed: hundredths(800),
  staticSpeed: hundredths(300),
});

test('the drawn boundary parts walking from transit as the rules do', () => {
  const property = fc.property(thresholds, fc.boolean(), fc.integer({ min: 1, max: 499 }), (given, hasSteps, step) => {
    const limits = ruleParameters(given);
    const line = boundaryOf(limits, hasSteps, TOP_STEP);
    const end = line.findIndex(([, reached]) => reached >= step / 100);
    const [[fromGround, fromStep], [toGround, toStep]] = [line[end - 1], line[end]];
    const onLine = 100 * fromGround + ((toGround - fromGround) * (step - 100 * fromStep)) / (toStep - fromStep);
    const isWalking = (ground: number) =>
      modeOf(hasSteps ? judgeSpeeds(step, ground, limits) : judgeGroundSpeed(ground, limits)) === WALKING;
    expect([isWalking(Math.max(Math.floor(onLine) - 1, 0)), isWalking(Math.ceil(onLine) + 1)]).toEqual([true, false]);
  });
  check(property, 500);
});
