import type { Track, TrackLeg, TrackStay } from '../../server/http/schemas/tracks.ts';
import type { Mode } from '../modes.ts';

export type Points = Track['points'];
export type Episode = TrackStay | TrackLeg;

export const TABLES = ['diary', 'classified', 'cleaned'] as const;
export const SMOOTHINGS = ['after', 'before'] as const;

/** Which results colour the track. */
export interface Look {
  readonly table: (typeof TABLES)[number];
  readonly smoothing: (typeof SMOOTHINGS)[number];
}

/** A track with the request that it answers, which lags behind the address while the next one loads. */
export interface ShownTrack extends Track {
  readonly participant: string;
  /** Null for all days. */
  readonly day: string | null;
  /** The stays and legs in time order. */
  readonly episodes: readonly Episode[];
}

export const PURPOSE_LABELS = { home: 'Home', work: 'School or work' } as const;

export function isLeg(episode: Episode): episode is TrackLeg {
  return 'mode' in episode;
}

export function modeOfEpisode(episode: Episode): Mode {
  return isLeg(episode) ? episode.mode : 'stay';
}

export function episodesOf({ diary }: Track): Episode[] {
  return [...(diary?.stays ?? []), ...(diary?.legs ?? [])].sort((a, b) => a.startMs - b.startMs || a.endMs - b.endMs);
}

export function outcomesOf(points: Points, { smoothing }: Pick<Look, 'smoothing'>): Points['smoothed'] {
  return smoothing === 'after' ? points.smoothed : points.unsmoothed;
}

/** The first index from 0 to `count` at which a test that turns from false to true holds. */
export function firstIndex(count: number, holds: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The instant at which two episodes meet belongs to the stay, or else to the earlier leg, as its point does. */
export function episodeAt(episodes: readonly Episode[], timeMs: number): Episode | undefined {
  const first = firstIndex(episodes.length, (index) => episodes[index].endMs >= timeMs);
  const touching = episodes.slice(first, first + 2).filter(({ startMs }) => startMs <= timeMs);
  return touching.find((episode) => !isLeg(episode)) ?? touching[0];
}

/** The indexes of the points that a table holds. */
export function pointsIn(points: Points, look: Look): number[] {
  const outcomes = outcomesOf(points, look);
  const isJudged = outcomes.some((outcome) => outcome !== null);
  return [...points.timeMs.keys()].filter((index) => {
    if (look.table === 'diary' || !isJudged) return true;
    if (look.table === 'classified') return outcomes[index] !== null;
    return outcomes[index] === 'transit' || points.isActivityPoint[index];
  });
}
