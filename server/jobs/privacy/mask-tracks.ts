import type { Diary } from '../../analysis/diary/diary.ts';
import { HomeMask, type MaskSetting, type SeenPoints } from '../../analysis/privacy/home-mask.ts';
import { RULE_RESULT } from '../../analysis/rules/verdict.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf, pickRows, type Table } from '../../core/table.ts';
import { SECOND_MS, TimeZone } from '../../core/time-zone.ts';
import { DIARY_RESULT } from '../../formats/chunk/diary-codec.ts';
import { decodeTable, encodeTable } from '../../formats/chunk/table-codec.ts';
import type { SelectedChunk } from '../../store/chunk-selection.ts';
import type { DiaryTrackChunk } from '../../store/diary-tracks.ts';

/** Labels and kept columns may hold anything, and a count of steps measures the way from home. */
export const SHARED_POINT_COLUMNS: readonly string[] = [POINT.time, POINT.lat, POINT.lon, POINT.accuracy];

export interface MaskingTask extends MaskSetting {
  readonly timeZone: string;
  /** Whose results the chunks get. With none, only the diaries are wanted. */
  readonly method?: 'diary' | 'rules';
  readonly tracks: readonly {
    readonly pseudonym: string;
    readonly diary: Diary;
    readonly chunks: readonly DiaryTrackChunk[];
  }[];
}

export interface MaskedTrack {
  readonly pseudonym: string;
  readonly diary: Diary;
  readonly chunks: readonly SelectedChunk[];
}

function withNewLinks(links: Table, seen: SeenPoints): Table {
  const columns = new Map(links.columns);
  for (const item of ['stay', 'leg', 'trip'] as const)
    columns.set(DIARY_RESULT[item], { values: Float64Array.from(seen[item]) });
  return { rows: links.rows, columns };
}

/** A step from a hidden point would tell how far away that is. */
function withoutHiddenSteps(results: Table, timeMs: Float64Array, { hiddenUntilMs }: SeenPoints): Table {
  const stepS = numbersOf(results, RULE_RESULT.timeStep);
  const measures = [stepS, numbersOf(results, RULE_RESULT.speedStep), numbersOf(results, RULE_RESULT.speedDistance)];
  for (let row = 0; row < results.rows; row++) {
    // A step is in whole seconds, so it may have begun up to one earlier.
    if (timeMs[row] - (stepS[row] + 1) * SECOND_MS >= hiddenUntilMs[row]) continue;
    for (const values of measures) values[row] = Number.NaN;
  }
  return results;
}

function maskChunk(
  mask: HomeMask,
  chunk: DiaryTrackChunk,
  method: MaskingTask['method'],
): Omit<SelectedChunk, 'participant'> | undefined {
  const [all, links] = [decodeTable(chunk.data, SHARED_POINT_COLUMNS), decodeTable(chunk.diary)];
  const [timeMs, lat, lon] = [POINT.time, POINT.lat, POINT.lon].map((name) => numbersOf(all, name));
  const [stay, leg, outlier] = [DIARY_RESULT.stay, DIARY_RESULT.leg, DIARY_RESULT.outlier].map((name) =>
    numbersOf(links, name),
  );
  const seen = mask.follow({ timeMs, lat, lon, stay, leg, outlier });
  if (seen.rows.length === 0 || method === undefined || chunk[method] === undefined) return undefined;
  const rows = Uint32Array.from(seen.rows);
  const points = pickRows(all, rows);
  const results =
    method === 'diary'
      ? withNewLinks(pickRows(links, rows), seen)
      : withoutHiddenSteps(pickRows(decodeTable(chunk[method]), rows), numbersOf(points, POINT.time), seen);
  return { points: points.rows, data: encodeTable(points), result: encodeTable(results) };
}

/** A thread's share of an export for sharing. What it gives back holds nothing that may not be shared. */
export function maskTracks({ tracks, timeZone, method, ...setting }: MaskingTask): MaskedTrack[] {
  return tracks.map(({ pseudonym, diary, chunks }) => {
    const mask = new HomeMask(diary, TimeZone.named(timeZone), setting);
    const masked = chunks.flatMap((chunk) => withTemporaryColumns(() => maskChunk(mask, chunk, method)) ?? []);
    return { pseudonym, diary: mask.finish(), chunks: masked.map((chunk) => ({ ...chunk, participant: pseudonym })) };
  });
}
