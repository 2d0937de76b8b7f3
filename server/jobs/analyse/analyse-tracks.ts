import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { causeOf, UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import type { StoredChunk } from '../../store/chunks.ts';
import type { StoredModel } from '../../store/models.ts';
import type { ParticipantResult } from '../../store/results.ts';
import { type DiaryRunParameters, diaryResults } from './diary-results.ts';
import { type RuleTrack, ruleResults } from './rule-results.ts';

export interface TrackToAnalyse extends RuleTrack {
  readonly id: number;
  readonly name: string;
  readonly chunks: readonly StoredChunk[];
}

/** A run's method, with all that it needs. */
export type MethodSetting =
  | { readonly method: 'rules'; readonly parameters: RuleParameters }
  | { readonly method: 'diary'; readonly parameters: DiaryRunParameters; readonly model: StoredModel };

export interface AnalysisTask {
  readonly setting: MethodSetting;
  readonly tracks: readonly TrackToAnalyse[];
}

/** Starts each line of an error that blames one participant. */
export const BLAME = 'participant ';

/** A thread's work on one partition. It goes on after a failure, so that the error names every participant to blame. */
export function analyseTracks({ setting, tracks }: AnalysisTask): ParticipantResult[] {
  const failures: string[] = [];
  const results = tracks.flatMap((track): ParticipantResult | [] => {
    const { id, name, chunks } = track;
    try {
      const { tables, ...whole } = withTemporaryColumns(() =>
        setting.method === 'rules'
          ? ruleResults(track, setting.parameters)
          : diaryResults(chunks, setting.parameters, setting.model),
      );
      return {
        participantId: id,
        ...whole,
        chunks: tables.map((data, index) => ({ chunkId: chunks[index].id, data })),
      };
    } catch (error) {
      failures.push(`${BLAME}${quoted(name)}: ${causeOf(error)}`);
      return [];
    }
  });
  if (failures.length > 0) throw new UserError('failed', failures.join('\n'));
  return results;
}
