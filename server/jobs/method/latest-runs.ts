import { type DiaryCounts, diaryNoticesOf } from '../../analysis/diary/summary.ts';
import { type ActivityCounts, activityNoticesOf } from '../../analysis/motion/activity-counts.ts';
import { type Funnel, type Loss, lossesOf, noticesOf } from '../../analysis/rules/funnel.ts';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { type Dataset, getDataset } from '../../store/datasets.ts';
import { findLastCompleteRun, type Run } from '../../store/runs.ts';
import type { DiarySummary, RulesSummary } from '../analyse/analyse.ts';
import type { ActivitiesSummary } from '../analyse/analyse-activities.ts';
import type { DiaryRunParameters } from '../analyse/diary-results.ts';
import type { Context } from '../context.ts';
import type { ActivityRunParameters } from '../motion/models/activity-models.ts';

/** `isStale` means that data has been imported since. */
type Standing<Summary> = Omit<Summary, 'participantsAnalysed'> & { readonly isStale: boolean };
type StandingRules = Standing<RulesSummary> & { readonly losses: readonly Loss[] };

function standingRules(run: Run, { revision }: Dataset): StandingRules {
  const parameters = run.parameters as RuleParameters;
  const funnel = run.summary as Funnel;
  return {
    run: run.id,
    isStale: run.revision !== revision,
    parameters,
    funnel,
    losses: lossesOf(funnel, parameters),
    notices: noticesOf(funnel, parameters),
  };
}

function standingDiary(run: Run, { revision }: Dataset): Standing<DiarySummary> {
  const parameters = run.parameters as DiaryRunParameters;
  const counts = run.summary as DiaryCounts;
  const notices = diaryNoticesOf(counts, parameters.maxGap);
  return { run: run.id, isStale: run.revision !== revision, parameters, counts, notices };
}

function standingActivities(run: Run, { revision }: Dataset): Standing<ActivitiesSummary> {
  const parameters = run.parameters as ActivityRunParameters;
  const counts = run.summary as ActivityCounts;
  return { run: run.id, isStale: run.revision !== revision, parameters, counts, notices: activityNoticesOf(counts) };
}

/** The runs whose results readers see; null for a method that has none. */
export async function findLatestRuns(
  { services }: Context,
  name: string,
): Promise<{
  rules: StandingRules | null;
  diary: Standing<DiarySummary> | null;
  activities: Standing<ActivitiesSummary> | null;
}> {
  return (await services.database()).snapshot(async ({ db }) => {
    const dataset = await getDataset(db, name);
    const rules = await findLastCompleteRun(db, dataset.id, 'rules');
    const diary = await findLastCompleteRun(db, dataset.id, 'diary');
    const activities = await findLastCompleteRun(db, dataset.id, 'activities');
    return {
      rules: rules ? standingRules(rules, dataset) : null,
      diary: diary ? standingDiary(diary, dataset) : null,
      activities: activities ? standingActivities(activities, dataset) : null,
    };
  });
}
