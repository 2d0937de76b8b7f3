import { z } from 'zod';
import { DIARY_PARAMETERS } from '../../analysis/diary/parameters.ts';
import type { ParameterSpec, ParameterSpecs } from '../../analysis/parameters.ts';
import { RULE_PARAMETERS } from '../../analysis/rules/parameters.ts';
import type { Answer } from './common.ts';

type Shape<Parameters> = {
  -readonly [Name in keyof Parameters]: Parameters[Name] extends boolean ? z.ZodBoolean : z.ZodNumber;
};

/** Far beyond any useful distance, time or speed. */
const MAX_THRESHOLD = 1e9;

function shapeOf<Parameters>(specs: ParameterSpecs<Parameters>, number: z.ZodNumber): Shape<Parameters> {
  const entries = Object.entries<ParameterSpec<number | boolean>>(specs).map(([name, spec]) => [
    name,
    (typeof spec.default === 'boolean' ? z.boolean() : number).describe(
      `${spec.unit ? `In ${spec.unit}: ` : 'If true, '}${spec.meaning}. Default: ${spec.default}.`,
    ),
  ]);
  return Object.fromEntries(entries);
}

const threshold = z.number().min(0).max(MAX_THRESHOLD);
export const givenRuleParameters = z.strictObject(shapeOf(RULE_PARAMETERS, threshold)).partial();
export const givenDiaryParameters = z.strictObject(shapeOf(DIARY_PARAMETERS, threshold)).partial();

export const ruleParameters = z.object(shapeOf(RULE_PARAMETERS, z.number())).meta({ id: 'RuleParameters' });
export const diaryParameters = z.object(shapeOf(DIARY_PARAMETERS, z.number()));

const parameterSpec = z
  .object({
    name: z.string().describe('Its key in the body of a run.'),
    default: z.union([z.number(), z.boolean()]),
    unit: z.string().optional().describe('A switch has none.'),
    meaning: z.string(),
  })
  .meta({ id: 'ParameterSpec' });
export type Parameter = Answer<typeof parameterSpec>;

export const parameterList = z.object({ rules: z.array(parameterSpec), diary: z.array(parameterSpec) });
export type ParameterList = Answer<typeof parameterList>;
export type RuleThresholds = Answer<typeof ruleParameters>;
