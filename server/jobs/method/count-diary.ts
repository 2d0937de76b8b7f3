import type { DiaryCounts } from '../../analysis/diary/summary.ts';
import type { Chunk } from '../../core/chunk.ts';
import type { StoredModel } from '../../store/models.ts';
import { type DiaryRunParameters, diaryResults } from '../analyse/diary-results.ts';

interface DiaryTask {
  readonly chunks: readonly Chunk[];
  readonly parameters: DiaryRunParameters;
  readonly model: StoredModel;
}

export function countDiary({ chunks, parameters, model }: DiaryTask): DiaryCounts {
  return diaryResults(chunks, parameters, model).summary as DiaryCounts;
}
