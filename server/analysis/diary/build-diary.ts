import { withTemporaryColumns } from '../../core/column-memory.ts';
import type { TimeZone } from '../../core/time-zone.ts';
import type { Diary } from './diary.ts';
import { type DetectedModes, episodesOf, type LinkedEpisode } from './episodes.ts';
import type { Fixes, Span, TrackPoints } from './fixes.ts';
import type { DiaryParameters } from './parameters.ts';
import { findPlaces } from './places.ts';
import { segmentTrack } from './segment-track.ts';

/** One participant's track, which is read a section at a time. */
export interface TrackSource {
  readonly points: number;
  /** Points `start` up to `end`. */
  read(start: number, end: number): TrackPoints;
}

export type ModeDetector = (fixes: Fixes, trips: readonly Span[]) => DetectedModes;

export interface LinkedDiary extends Diary {
  /** The stays and legs in time order, with the points of each. Empty only if no point has a position. */
  readonly episodes: readonly LinkedEpisode[];
  readonly isOutlier: Uint8Array;
}

/** A longer track is taken in sections, so that memory does not grow with it. */
const SECTION_POINTS = 1 << 20;

export function buildDiary(
  track: TrackSource,
  parameters: DiaryParameters,
  zone: TimeZone,
  detectModes: ModeDetector,
  sectionPoints: number = SECTION_POINTS,
): LinkedDiary {
  const episodes: LinkedEpisode[] = [];
  const isOutlier = new Uint8Array(track.points);
  let trips = 0;
  for (let start = 0; start < track.points; ) {
    const end = Math.min(start + sectionPoints, track.points);
    const found = withTemporaryColumns(() => {
      const segments = segmentTrack(track.read(start, end), parameters);
      isOutlier.set(segments.isOutlier, start);
      return episodesOf(segments, detectModes(segments.fixes, segments.trips), trips + 1);
    });
    // The section's last stay may go on beyond it, so the next section begins with that stay.
    const lastStay = end < track.points ? found.findLastIndex((episode) => 'stay' in episode) : -1;
    const kept = lastStay > 0 ? lastStay : found.length;
    for (const episode of found.slice(0, kept)) {
      episodes.push({ ...episode, firstPoint: start + episode.firstPoint });
      if ('leg' in episode) trips = episode.leg.trip;
    }
    start = kept < found.length ? start + found[kept].firstPoint : end;
  }
  const stays = episodes.flatMap((episode) => ('stay' in episode ? episode.stay : []));
  const legs = episodes.flatMap((episode) => ('leg' in episode ? episode.leg : []));
  return { ...findPlaces(stays, parameters.placeRadius, zone), legs, episodes, isOutlier };
}
