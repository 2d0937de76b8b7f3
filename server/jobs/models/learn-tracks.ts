/** A thread's share of training. */
import { NO_LABEL } from '../../analysis/diary/labels.ts';
import { type Examples, examplesOf } from '../../analysis/diary/modes/examples.ts';
import { serialiseModeModel } from '../../analysis/diary/modes/model.ts';
import { trainModeModel } from '../../analysis/diary/modes/train-modes.ts';
import { diaryParameters } from '../../analysis/diary/parameters.ts';
import { segmentTrack } from '../../analysis/diary/segment-track.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { TimeZone } from '../../core/time-zone.ts';
import { trackSource } from '../tracks/track-source.ts';
import type { SplitTrack } from './folds.ts';
import { labelsOnDays, readLabels, type TracksTask } from './track-labels.ts';

export interface FoldExamples extends Examples {
  readonly fold: number;
}

/** Bounds the memory for a long track. */
const SECTION_POINTS = 1 << 20;

export function extractExamples({ tracks, timeZone }: TracksTask<SplitTrack>): FoldExamples[] {
  const zone = TimeZone.named(timeZone);
  const parameters = diaryParameters();
  const found: FoldExamples[] = [];
  for (const track of tracks) {
    const source = trackSource(track.chunks);
    const known = readLabels(track);
    const parts = track.parts.map(({ fold, days }) => ({ fold, labels: labelsOnDays(known, zone, days) }));
    for (let start = 0; start < source.points; start += SECTION_POINTS) {
      const end = Math.min(start + SECTION_POINTS, source.points);
      const labelled = parts.filter(({ labels }) => labels.subarray(start, end).some((label) => label !== NO_LABEL));
      if (labelled.length === 0) continue;
      withTemporaryColumns(() => {
        const segments = segmentTrack(source.read(start, end), parameters);
        for (const { fold, labels } of labelled)
          found.push({ fold, ...examplesOf(segments, labels.subarray(start, end)) });
      });
    }
  }
  return found.filter(({ modes }) => modes.length > 0);
}

/** Gives the model as JSON. */
export function fitModel(examples: readonly Examples[]): string {
  return serialiseModeModel(trainModeModel(examples));
}
