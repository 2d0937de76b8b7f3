import { type DiaryParameters, diaryParameters } from '../../analysis/diary/parameters.ts';
import { DIARY_COUNTS, type DiaryCounts, diaryNoticesOf } from '../../analysis/diary/summary.ts';
import { FUNNEL_COUNTS, type Funnel, noticesOf } from '../../analysis/rules/funnel.ts';
import { type RuleParameters, ruleParameters } from '../../analysis/rules/parameters.ts';
import { getDataset } from '../../store/datasets.ts';
import type { StoredModel } from '../../store/models.ts';
import type { Context } from '../context.ts';
import { loadModel } from '../models/load-model.ts';
import { DEFAULT_MODEL } from '../models/shelf.ts';
import type { DiaryRunParameters } from './diary-results.ts';
import { leadRun } from './lead-run.ts';

export const METHODS = ['rules', 'diary'] as const;
export type Method = (typeof METHODS)[number];

export interface RunSummary<Parameters> {
  readonly run: number;
  readonly parameters: Parameters;
  /** The others' tracks had not changed since a run with the same parameters. */
  readonly participantsAnalysed: number;
  readonly notices: readonly string[];
}

export interface RulesSummary extends RunSummary<RuleParameters> {
  /** Of the whole dataset. */
  readonly funnel: Funnel;
}

export interface DiarySummary extends RunSummary<DiaryRunParameters> {
  /** Of the whole dataset, by detected modes. */
  readonly counts: DiaryCounts;
}

export interface DiaryRequest extends Partial<DiaryParameters> {
  readonly model?: string;
}

/** Runs the rule method on a dataset. Readers see the run before it until this one is complete. */
export async function analyseRules(
  context: Context,
  dataset: string,
  given: Partial<RuleParameters> = {},
): Promise<RulesSummary> {
  const parameters = ruleParameters(given);
  context.services.threads.start();
  const { summary, ...run } = await leadRun(context, {
    dataset,
    method: 'rules',
    input: 'points',
    parameters,
    counts: FUNNEL_COUNTS,
  });
  const funnel = summary as Funnel;
  return { ...run, parameters, funnel, notices: noticesOf(funnel, parameters) };
}

/** All that a request for diaries comes to, checked. */
export async function planDiary(
  { services }: Context,
  dataset: string,
  request: DiaryRequest,
): Promise<{ parameters: DiaryRunParameters; model: StoredModel }> {
  const thresholds = diaryParameters(request);
  services.threads.start();
  const { db } = await services.database();
  const { timeZone } = await getDataset(db, dataset);
  const model = await loadModel(db, request.model ?? DEFAULT_MODEL);
  return { parameters: { ...thresholds, timeZone, model: model.name, modelDigest: model.digest }, model };
}

/** Makes the travel diaries of a dataset, in the same way. */
export async function analyseDiary(
  context: Context,
  dataset: string,
  request: DiaryRequest = {},
): Promise<DiarySummary> {
  const { parameters } = await planDiary(context, dataset, request);
  const { summary, ...run } = await leadRun(context, {
    dataset,
    method: 'diary',
    input: 'points',
    parameters,
    counts: DIARY_COUNTS,
  });
  const counts = summary as DiaryCounts;
  return { ...run, parameters, counts, notices: diaryNoticesOf(counts, parameters.maxGap) };
}
