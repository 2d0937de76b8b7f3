import { UserError } from '../../core/errors.ts';
import { getDataset } from '../../store/datasets.ts';
import { hasRunInput, type RunInput } from '../../store/partitions.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { analyseDiary, analyseRules } from './analyse.ts';
import { analyseActivities } from './analyse-activities.ts';

export interface Refreshed {
  /** False if an analysis was cancelled or failed, as the first notice then says. */
  readonly isAnalysed: boolean;
  readonly notices: readonly string[];
}

interface Analysis {
  readonly method: string;
  readonly input: RunInput;
  readonly stage: string;
  readonly results: string;
  run(context: Context, dataset: string, lastParameters?: object): Promise<{ readonly notices: readonly string[] }>;
}

const ANALYSES: readonly Analysis[] = [
  { method: 'rules', input: 'points', stage: 'Applying the rules', results: 'the rules', run: analyseRules },
  { method: 'diary', input: 'points', stage: 'Making the diaries', results: 'the diaries', run: analyseDiary },
  {
    method: 'activities',
    input: 'samples',
    stage: 'Recognising activities',
    results: 'the activities',
    run: analyseActivities,
  },
];

/** Reports all its progress under one stage. */
function inStage(context: Context, stage: string): Context {
  const { progress } = context;
  progress.waiting(stage);
  const update = (_: string, done: number, total: number): void => progress.update(stage, done, total);
  return {
    ...context,
    progress: { update, waiting: (reason: string): void => progress.waiting(`${stage}: ${reason}`) },
  };
}

/**
 * Brings up to date every analysis that the dataset has data for, each with its last parameters. With `if-changed`, one
 * that has seen the present data gets no new run, and gives no notices.
 */
export async function refreshAnalyses(
  context: Context,
  dataset: string,
  when: 'always' | 'if-changed' = 'always',
): Promise<Refreshed> {
  const { db } = await context.services.database();
  const { id, revision } = await getDataset(db, dataset);
  const has = { points: await hasRunInput(db, id, 'points'), samples: await hasRunInput(db, id, 'samples') };
  const due = ANALYSES.filter(({ input }) => has[input]);
  const notices: string[] = [];
  for (const [at, { method, input, stage, run }] of due.entries()) {
    try {
      const last = await findLastCompleteRun(db, id, method);
      if (when === 'if-changed' && last?.revision === revision) continue;
      notices.push(...(await run(inStage(context, stage), dataset, last?.parameters)).notices);
    } catch (error) {
      const cause = await context.services.explain(error);
      if (!context.signal.aborted && !(cause instanceof UserError)) throw error;
      const ending = context.signal.aborted ? 'was cancelled.' : `failed: ${(cause as UserError).message}`;
      const left = due.slice(at);
      const stored = left.every((other) => other.input === input) ? input : 'points and samples';
      const lacking = left.map(({ results }) => results).join(' and ');
      const notice = `The ${stored} are stored, but ${lacking} do not cover them yet. The analysis ${ending}`;
      return { isAnalysed: false, notices: [notice, ...notices] };
    }
  }
  return { isAnalysed: true, notices };
}
