import { explainLeg, explainStay, OUTLIER_IN_WORDS } from '../../analysis/diary/explain.ts';
import type { DiaryParameters } from '../../analysis/diary/parameters.ts';
import { explainVerdict } from '../../analysis/rules/explain.ts';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { UserError } from '../../core/errors.ts';
import { HOUR_MS } from '../../core/time-zone.ts';
import { quoted } from '../../core/wording.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import { readAnalysedChunks } from '../../store/track-chunks.ts';
import type { Context } from '../context.ts';
import type { ParticipantDiary } from '../diary/read-diaries.ts';
import { isCorrected } from './diary-view.ts';
import type { InspectedPoint } from './inspect-point.ts';
import { readSubject, type SubjectRequest } from './subject.ts';

/** How far to look for the point before, and for the next static point. */
const REACH_MS = 3 * HOUR_MS;

export interface PointReasons {
  readonly rules: string[];
  readonly diary: string[];
}

function diaryReasons(point: InspectedPoint, diary: ParticipantDiary, parameters: DiaryParameters): string[] {
  const stay = diary.stays[point.stay - 1];
  const leg = diary.legs[point.leg - 1];
  return [
    ...(point.isOutlier ? [OUTLIER_IN_WORDS] : []),
    ...(stay ? explainStay(stay, parameters) : []),
    ...(leg ? explainLeg(leg, isCorrected(diary, leg)) : []),
  ];
}

/** Why a point got its modes, by each method that has seen it. */
export async function explainPoint(
  context: Context,
  request: SubjectRequest & { readonly timeMs: number; readonly nth: number },
): Promise<PointReasons> {
  const { timeMs, nth } = request;
  const period = { fromMs: timeMs - REACH_MS, untilMs: timeMs + REACH_MS };
  const { chunks, diary, ruleRun, diaryRun } = await readSubject(context, request, async (session, subject) => ({
    chunks: await readAnalysedChunks(session, subject.participantId, period),
    ruleRun: await findLastCompleteRun(session.db, subject.dataset.id, 'rules'),
    diaryRun: await findLastCompleteRun(session.db, subject.dataset.id, 'diary'),
  }));
  const point = await context.services.pageThreads.run('inspectPoint', { chunks, timeMs, nth });
  if (point === null) {
    throw new UserError('not-found', `The participant ${quoted(request.participant)} has no point at that time.`);
  }
  return {
    rules: ruleRun && !Number.isNaN(point.verdict) ? explainVerdict(point, ruleRun.parameters as RuleParameters) : [],
    diary: diary && diaryRun ? diaryReasons(point, diary, diaryRun.parameters as DiaryParameters) : [],
  };
}
