import type { ModeDetector } from '../../server/analysis/diary/build-diary.ts';
import { LEG_MODES, MODES } from '../../server/analysis/diary/diary.ts';
import { episodesOf } from '../../server/analysis/diary/episodes.ts';
import { diaryParameters } from '../../server/analysis/diary/parameters.ts';
import { segmentTrack } from '../../server/analysis/diary/segment-track.ts';
import { columnsOf, type LabelledTrack } from './labelled-track.ts';

export interface Score {
  /** The labelled ones. */
  readonly points: number;
  readonly right: number;
  /** Right as to walk, bike or vehicle. */
  readonly roughlyRight: number;
}

const FIRST_VEHICLE = MODES.indexOf('bus');

/** Every labelled point counts, and one in a stay counts as a walk. */
export function scoreTracks(detect: ModeDetector, tracks: readonly LabelledTrack[]): Score {
  const score = { points: 0, right: 0, roughlyRight: 0 };
  for (const track of tracks) {
    const segments = segmentTrack(columnsOf(track), diaryParameters());
    for (const episode of episodesOf(segments, detect(segments.fixes, segments.trips), 1)) {
      const { mode, points } = 'leg' in episode ? episode.leg : { ...episode.stay, mode: 'walk' as const };
      const detected = LEG_MODES.indexOf(mode);
      for (const { label } of track.slice(episode.firstPoint, episode.firstPoint + points)) {
        score.points += +(label >= 0);
        score.right += +(label === detected);
        score.roughlyRight += +(Math.min(label, FIRST_VEHICLE) === Math.min(detected, FIRST_VEHICLE));
      }
    }
  }
  return score;
}
