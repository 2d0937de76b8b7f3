import { funnelOf, noticesOf } from '../analysis/rules/funnel.ts';
import { RULE_PARAMETERS, ruleParameters } from '../analysis/rules/parameters.ts';
import { TrackRules } from '../analysis/rules/track-rules.ts';
import { isActivityPoint, isClassified, isCleaned, modeOf, WALKING } from '../analysis/rules/verdict.ts';
import { orNull } from '../core/table.ts';
import { checkOptions, inRange, withoutFlags } from './options.ts';
import { trackOf } from './track.ts';
import type { ClassifiedPoint, Point, RuleOptions, RuleResult } from './types.ts';

/**
 * The walking/transit method on one participant's points, in any order, as `modetrail analyse --method rules` does it.
 * @throws A `TypeError` or `RangeError` that names the bad point or option.
 */
export function analyseRules(points: Iterable<Point>, options: RuleOptions = {}): RuleResult {
  checkOptions(options, RULE_PARAMETERS);
  const parameters = inRange(() => ruleParameters(options));
  const { timeMs, lat, lon, steps } = trackOf(points);
  const rules = new TrackRules(timeMs.length, steps !== undefined, parameters);
  const speeds = rules.add({ timeMs, lat, lon, steps: steps ?? new Float64Array() });
  const verdicts = rules.finish();

  const classified: ClassifiedPoint[] = [];
  const cleaned: ClassifiedPoint[] = [];
  for (const [row, verdict] of verdicts.entries()) {
    if (!isClassified(verdict)) continue;
    const point: ClassifiedPoint = {
      timeMs: timeMs[row],
      lat: lat[row],
      lon: lon[row],
      timeStepS: orNull(speeds.timeStepS[row]),
      speedStep: orNull(speeds.stepHundredths[row] / 100),
      speedDistance: speeds.groundHundredths[row] / 100,
      mode: modeOf(verdict) === WALKING ? 'walking' : 'transit',
      isActivityPoint: isActivityPoint(verdict),
    };
    classified.push(point);
    if (isCleaned(verdict)) cleaned.push(point);
  }
  const notices = verdicts.length === 0 ? [] : noticesOf(funnelOf(verdicts, rules.usesSteps), parameters);
  return { classified, cleaned, notices: notices.map(withoutFlags) };
}
