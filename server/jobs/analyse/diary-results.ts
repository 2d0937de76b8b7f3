import { buildDiary, type LinkedDiary } from '../../analysis/diary/build-diary.ts';
import { LEG_MODES } from '../../analysis/diary/diary.ts';
import type { DiaryParameters } from '../../analysis/diary/parameters.ts';
import { diaryCountsOf } from '../../analysis/diary/summary.ts';
import type { Chunk } from '../../core/chunk.ts';
import { allocateValues, withTemporaryColumns } from '../../core/column-memory.ts';
import { TimeZone } from '../../core/time-zone.ts';
import { DIARY_RESULT, encodeDiary } from '../../formats/chunk/diary-codec.ts';
import { encodeTable } from '../../formats/chunk/table-codec.ts';
import type { StoredModel } from '../../store/models.ts';
import { detectorOf } from '../models/detector.ts';
import { trackSource } from '../tracks/track-source.ts';
import type { TrackResult } from './rule-results.ts';

/** All that a diary depends on, apart from the track. */
export interface DiaryRunParameters extends DiaryParameters {
  readonly timeZone: string;
  readonly model: string;
  readonly modelDigest: string;
}

/** Gives the links of a track's points, one chunk after the other. */
function linker({ episodes, isOutlier }: LinkedDiary): (points: number) => Uint8Array {
  let start = 0;
  let next = 0;
  let stays = 0;
  return (points: number): Uint8Array => {
    const [mode, stay, leg, trip, outlier] = Object.keys(DIARY_RESULT).map(() =>
      allocateValues(points).fill(Number.NaN),
    );
    outlier.set(isOutlier.subarray(start, start + points));
    for (; next < episodes.length; next++) {
      const episode = episodes[next];
      const from = Math.max(episode.firstPoint - start, 0);
      const end = episode.firstPoint + ('leg' in episode ? episode.leg : episode.stay).points - start;
      if ('leg' in episode) {
        mode.fill(LEG_MODES.indexOf(episode.leg.detectedMode), from, end);
        leg.fill(next - stays + 1, from, end);
        trip.fill(episode.leg.trip, from, end);
      } else {
        stay.fill(stays + 1, from, end);
      }
      if (end > points) break;
      if ('stay' in episode) stays++;
    }
    start += points;
    const columns = Object.entries({ mode, stay, leg, trip, outlier } satisfies Record<
      keyof typeof DIARY_RESULT,
      Float64Array
    >);
    return encodeTable({ rows: points, columns: new Map(columns.map(([name, values]) => [name, { values }])) });
  };
}

export function diaryResults(
  chunks: readonly Chunk[],
  parameters: DiaryRunParameters,
  model: StoredModel,
): TrackResult {
  const diary = buildDiary(trackSource(chunks), parameters, TimeZone.named(parameters.timeZone), detectorOf(model));
  const linksOf = linker(diary);
  const tables = chunks.map(({ points }) => withTemporaryColumns(() => linksOf(points)));
  return { summary: diaryCountsOf(diary), tables, data: encodeDiary(diary) };
}
