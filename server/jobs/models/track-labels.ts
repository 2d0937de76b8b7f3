/** What a thread knows of a track's labels. */

import type { Correction } from '../../analysis/diary/corrections.ts';
import { MODES } from '../../analysis/diary/diary.ts';
import { labelPoints, NO_LABEL } from '../../analysis/diary/labels.ts';
import { type Chunk, countPoints } from '../../core/chunk.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf } from '../../core/table.ts';
import { TimeZone } from '../../core/time-zone.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import type { ListedTrack } from '../../store/track-list.ts';

export interface LabelledChunks {
  readonly chunks: readonly Chunk[];
  readonly corrections: readonly Correction[];
}

export interface TracksTask<Track> {
  readonly tracks: readonly (Track & LabelledChunks)[];
  readonly timeZone: string;
}

export interface TrackLabels {
  readonly timeMs: Float64Array;
  readonly labels: Int8Array;
  readonly unknown: Map<string, number>;
}

/** Counts of one track's labelled points. */
export interface LabelSurvey {
  /** For each of `MODES`. */
  readonly pointsOfMode: readonly number[];
  /** By local day, in days since 1970. */
  readonly pointsOfDay: ReadonlyMap<number, number>;
  /** By text, for those that name none of the five modes. */
  readonly unknown: ReadonlyMap<string, number>;
}

export function addCounts<Key>(total: Map<Key, number>, counts: ReadonlyMap<Key, number>): void {
  for (const [key, count] of counts) total.set(key, (total.get(key) ?? 0) + count);
}

export function readLabels({ chunks, corrections }: LabelledChunks): TrackLabels {
  const points = countPoints(chunks);
  const track: TrackLabels = { timeMs: new Float64Array(points), labels: new Int8Array(points), unknown: new Map() };
  let start = 0;
  for (const { data } of chunks) {
    withTemporaryColumns(() => {
      const table = decodeTable(data, [POINT.time, POINT.label]);
      const timeMs = numbersOf(table, POINT.time);
      const { labels, unknown } = labelPoints(timeMs, table.columns.get(POINT.label), corrections);
      track.timeMs.set(timeMs, start);
      track.labels.set(labels, start);
      addCounts(track.unknown, unknown);
      start += table.rows;
    });
  }
  return track;
}

/** The labels of some local days only; all of them if `days` is not given. */
export function labelsOnDays({ timeMs, labels }: TrackLabels, zone: TimeZone, days?: ReadonlySet<number>): Int8Array {
  if (days === undefined) return labels;
  return labels.map((label, at) => (label !== NO_LABEL && days.has(zone.dayNumberOf(timeMs[at])) ? label : NO_LABEL));
}

export function surveyLabels({ tracks, timeZone }: TracksTask<object>): LabelSurvey[] {
  const zone = TimeZone.named(timeZone);
  return tracks.map((track) => {
    const { timeMs, labels, unknown } = readLabels(track);
    const pointsOfMode = MODES.map(() => 0);
    const pointsOfDay = new Map<number, number>();
    for (let point = 0; point < labels.length; point++) {
      if (labels[point] === NO_LABEL) continue;
      const day = zone.dayNumberOf(timeMs[point]);
      pointsOfMode[labels[point]]++;
      pointsOfDay.set(day, (pointsOfDay.get(day) ?? 0) + 1);
    }
    return { pointsOfMode, pointsOfDay, unknown };
  });
}

export interface LabelledTrack extends ListedTrack, LabelSurvey {}
