import { FUNNEL_COUNTS, type Funnel, noticesOf } from '../../analysis/rules/funnel.ts';
import { type RuleParameters, ruleParameters } from '../../analysis/rules/parameters.ts';
import type { Context } from '../context.ts';
import { leadRun } from './lead-run.ts';

export const METHODS = ['rules'] as const;
export type Method = (typeof METHODS)[number];

export interface RulesSummary {
  readonly run: number;
  readonly parameters: RuleParameters;
  /** The others' tracks had not changed since a run with the same parameters. */
  readonly participantsAnalysed: number;
  /** Of the whole dataset. */
  readonly funnel: Funnel;
  readonly notices: readonly string[];
}

/** Runs the rule method on a dataset. Readers see the run before it until this one is complete. */
export async function analyseRules(
  context: Context,
  dataset: string,
  given: Partial<RuleParameters> = {},
): Promise<RulesSummary> {
  const parameters = ruleParameters(given);
  context.services.threads.start();
  const run = await leadRun(context, { dataset, method: 'rules', parameters, counts: FUNNEL_COUNTS });
  const funnel = run.summary as Funnel;
  return {
    run: run.id,
    parameters,
    participantsAnalysed: run.participantsAnalysed,
    funnel,
    notices: noticesOf(funnel, parameters),
  };
}
