import type { TrackPoints } from '../../server/analysis/diary/fixes.ts';

export interface LabelledPoint {
  readonly timeMs: number;
  readonly lat: number;
  readonly lon: number;
  readonly accuracy: number;
  readonly steps: number;
  /** An index of `MODES`, or -1. Waiting and staying count as walking. */
  readonly label: number;
}

/** In time order. */
export type LabelledTrack = readonly LabelledPoint[];

export function columnsOf(track: LabelledTrack): TrackPoints {
  const column = (name: keyof LabelledPoint): Float64Array =>
    new Float64Array(track.length).map((_, at) => track[at][name]);
  return {
    timeMs: column('timeMs'),
    lat: column('lat'),
    lon: column('lon'),
    accuracy: column('accuracy'),
    steps: column('steps'),
  };
}

export function thinned(track: LabelledTrack, intervalS: number): LabelledTrack {
  let dueMs = Number.NEGATIVE_INFINITY;
  return track.filter(({ timeMs }) => {
    if (timeMs < dueMs) return false;
    dueMs = timeMs + 1000 * intervalS;
    return true;
  });
}
