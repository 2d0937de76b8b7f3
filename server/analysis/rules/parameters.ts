import { UserError } from '../../core/errors.ts';
import { type ParameterSpecs, withDefaults } from '../parameters.ts';

/** Every threshold of the rule method. `RULE_PARAMETERS` gives the meanings, units and published values. */
export interface RuleParameters {
  readonly minInterval: number;
  readonly maxInterval: number;
  readonly minStepSpeed: number;
  readonly maxStepSpeed: number;
  readonly maxSpeed: number;
  readonly transitSpeed: number;
  readonly idleStepSpeed: number;
  readonly idleTransitSpeed: number;
  readonly transitStride: number;
  readonly smoothingWindow: number;
  readonly activityDistance: number;
  readonly earthRadius: number;
  readonly resample: number;
  readonly keepLastActivity: boolean;
  readonly ignoreSteps: boolean;
  readonly maxWalkSpeed: number;
  readonly staticSpeed: number;
}

export const RULE_PARAMETERS: ParameterSpecs<RuleParameters> = {
  minInterval: { default: 20, unit: 'seconds', meaning: 'drop points that follow the one before sooner' },
  maxInterval: { default: 60, unit: 'seconds', meaning: 'drop points that follow the one before later' },
  minStepSpeed: { default: 0, unit: 'steps/s', meaning: 'drop points with a lower step speed' },
  maxStepSpeed: { default: 5, unit: 'steps/s', meaning: 'drop points with a higher step speed' },
  maxSpeed: { default: 55, unit: 'm/s', meaning: 'drop points with a higher ground speed' },
  transitSpeed: { default: 4, unit: 'm/s', meaning: 'transit from this ground speed on, whatever the steps' },
  idleStepSpeed: { default: 0.3, unit: 'steps/s', meaning: 'the feet are idle up to this step speed' },
  idleTransitSpeed: { default: 1, unit: 'm/s', meaning: 'with idle feet, transit above this ground speed' },
  transitStride: { default: 4, unit: 'metres', meaning: 'with busy feet, transit from this distance a step on' },
  smoothingWindow: { default: 300, unit: 'seconds', meaning: 'smooth away changes of mode no longer than this' },
  activityDistance: { default: 300, unit: 'metres', meaning: 'from an activity point to the next static point' },
  earthRadius: { default: 6_367_000, unit: 'metres', meaning: 'of the Haversine formula' },
  resample: { default: 0, unit: 'seconds', meaning: 'first thin each track to points at least this far apart' },
  keepLastActivity: { default: false, meaning: "make each participant's last static point an activity point" },
  ignoreSteps: { default: false, meaning: 'decide by ground speed alone, even where there are step counts' },
  maxWalkSpeed: { default: 2.2, unit: 'm/s', meaning: 'with no step counts, transit above this ground speed' },
  staticSpeed: { default: 0.2, unit: 'm/s', meaning: 'with no step counts, static up to this ground speed' },
};

export function ruleParameters(given: Partial<RuleParameters> = {}): RuleParameters {
  const parameters = withDefaults(RULE_PARAMETERS, given);
  const { minInterval, maxInterval, resample } = parameters;
  if (minInterval < 1) throw new UserError('usage', '--min-interval must be at least 1 second.');
  if (Math.max(minInterval, resample) > maxInterval) {
    const option = minInterval > maxInterval ? '--min-interval' : '--resample';
    throw new UserError('usage', `${option} is above --max-interval (${maxInterval} s), so no point would be kept.`);
  }
  if (parameters.minStepSpeed > parameters.maxStepSpeed) {
    throw new UserError('usage', '--min-step-speed is above --max-step-speed, so no point would be kept.');
  }
  return parameters;
}
