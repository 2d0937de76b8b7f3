import fc from 'fast-check';
import { funnelOf, noticesOf } from '../../../server/analysis/rules/funnel.ts';
import { type RuleParameters, ruleParameters } from '../../../server/analysis/rules/parameters.ts';
import { TrackRules } from '../../../server/analysis/rules/track-rules.ts';
import { isActivityPoint, isClassified, modeOf } from '../../../server/analysis/rules/verdict.ts';
import { cutAt } from '../../support/property.ts';
import type { ClassifiedRow, Point } from './reference.ts';

/** The way from one point to the next. */
export interface Move {
  seconds?: number;
  /** Northward, in metres a second. */
  speed?: number;
  steps?: number;
  lacks?: 'position' | 'steps';
}

export const STAY: Move = {};
export const WALK: Move = { speed: 1.2, steps: 50 };
export const RIDE: Move = { speed: 12 };
const METRES_PER_DEGREE = (6_367_000 * Math.PI) / 180;

export function times(count: number, move: Move) {
  return Array.from({ length: count }, () => move);
}

/** Starts at the equator by default, where 32-bit floats are fine enough to give the very speeds asked for. */
export function trackOf(moves: readonly Move[], lat = 0, lon = 103.8): Point[] {
  let at = { timeMs: 1_468_195_200_000, lat, lon, steps: 1000 };
  const first = at;
  const rest = moves.map(({ seconds = 30, speed = 0, steps = 0, lacks }) => {
    const timeMs = at.timeMs + Math.round(1000 * seconds);
    at = { timeMs, lat: at.lat + (speed * seconds) / METRES_PER_DEGREE, lon, steps: at.steps + steps };
    if (lacks === 'position') return { ...at, lat: Number.NaN, lon: Number.NaN };
    return lacks === 'steps' ? { ...at, steps: Number.NaN } : at;
  });
  return [first, ...rest];
}

const anyMove: fc.Arbitrary<Move> = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(STAY, WALK, RIDE) },
  {
    weight: 5,
    arbitrary: fc.record({
      seconds: fc.constantFrom(0, 5, 19.999, 20, 20.5, 24, 40, 40, 60, 60.999, 61, 210, 240, 900),
      speed: fc.constantFrom(0, 0, 0.004, 0.5, 1, 1.01, -2, 3.99, 4, -10, 55, 55.01),
      steps: fc.oneof(fc.constantFrom(0, 0, 1, 6, 12, 20, 100, 200, 201, -1), fc.integer({ min: -50, max: 150 })),
    }),
  },
  { weight: 1, arbitrary: fc.constantFrom<Move>({ lacks: 'position' }, { lacks: 'steps' }) },
);

export const anyTrack = fc
  .tuple(fc.array(anyMove, { maxLength: 120, size: 'max' }), fc.constantFrom(0, 1.35, -33.9, 69.6), fc.nat(20))
  .map(([moves, lat, drifting]) =>
    trackOf(moves, lat).map((point, i) => ({ ...point, lon: point.lon + 0.0002 * Math.min(i, drifting) })),
  );

export function applyRules(
  track: readonly Point[],
  given: Partial<RuleParameters> = {},
  { hasSteps = true, cuts = [] as number[] } = {},
) {
  const parameters = ruleParameters(given);
  const rules = new TrackRules(track.length, hasSteps, parameters);
  const measured = cutAt(track, cuts).flatMap((points) => {
    const [timeMs, lat, lon, steps] = (['timeMs', 'lat', 'lon', 'steps'] as const).map((name) =>
      Float64Array.from(points, (point) => point[name]),
    );
    const { timeStepS, stepHundredths, groundHundredths } = rules.add({ timeMs, lat, lon, steps });
    return points.map((_, i) => ({
      timeStep: timeStepS[i],
      speedStep: stepHundredths[i],
      speedDistance: groundHundredths[i],
    }));
  });
  const verdicts = rules.finish();
  const rows: ClassifiedRow[] = Array.from(verdicts).flatMap((verdict, point) =>
    isClassified(verdict)
      ? { point, ...measured[point], mode: modeOf(verdict), activityPoint: isActivityPoint(verdict) }
      : [],
  );
  const funnel = funnelOf(verdicts, rules.usesSteps);
  return { rows, funnel, notices: noticesOf(funnel, parameters) };
}
