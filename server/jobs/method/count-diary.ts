import type { DiaryCounts } from '../../analysis/diary/summary.ts';
import type { Chunk } from '../../core/chunk.ts';
import { type DiaryRunParameters, diaryResults } from '../analyse/diary-results.ts';
import type { LoadedModel } from '../models/load-model.ts';

interface DiaryTask {
  readonly chunks: readonly Chunk[];
  readonly parameters: DiaryRunParameters;
  readonly model: LoadedModel;
}

export function countDiary({ chunks, parameters, model }: DiaryTask): DiaryCounts {
  return diaryResults(chunks, parameters, model).summary as DiaryCounts;
}
