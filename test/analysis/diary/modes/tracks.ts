import { readFileSync } from 'node:fs';
import { columnsOf, type LabelledTrack } from '../../../../scripts/training/labelled-track.ts';
import { MODES, type Mode } from '../../../../server/analysis/diary/diary.ts';
import { episodesOf } from '../../../../server/analysis/diary/episodes.ts';
import { modeDetector } from '../../../../server/analysis/diary/modes/detect-modes.ts';
import { parseModeModel } from '../../../../server/analysis/diary/modes/model.ts';
import { diaryParameters } from '../../../../server/analysis/diary/parameters.ts';
import { segmentTrack } from '../../../../server/analysis/diary/segment-track.ts';
import { wrapLongitude } from '../../../../server/analysis/distance.ts';
import { packagePath } from '../../../../server/core/paths.ts';

export const SHIPPED_JSON = readFileSync(packagePath('models/travel-modes.json'), 'utf8');
export const detectShipped = modeDetector(parseModeModel(SHIPPED_JSON));

/** The speed changes evenly from that at the end of the phase before. */
export type Phase = readonly [seconds: number, endMps: number, label?: Mode];

/** A synthetic track due east along the equator. */
export function eastwards(phases: readonly Phase[], intervalS = 5, startLon = 10): LabelledTrack {
  let metres = 0;
  return phases
    .flatMap(([seconds, endMps, label], phase) => {
      const startMps = phases[phase - 1]?.[1] ?? endMps;
      return Array.from({ length: seconds }, (_, second) => {
        metres += startMps + ((endMps - startMps) * second) / seconds;
        return { lon: wrapLongitude(startLon + metres / 111_195), label: label ? MODES.indexOf(label) : -1 };
      });
    })
    .map((point, second) => ({ ...point, timeMs: 1000 * second, lat: 0, accuracy: Number.NaN, steps: Number.NaN }))
    .filter((_, second) => second % intervalS === 0);
}

export function legsOf(track: LabelledTrack, detect = detectShipped) {
  const segments = segmentTrack(columnsOf(track), diaryParameters());
  return episodesOf(segments, detect(segments.fixes, segments.trips), 1).flatMap((episode) =>
    'leg' in episode ? episode.leg : [],
  );
}

export const modesOf = (track: LabelledTrack, detect = detectShipped) => legsOf(track, detect).map(({ mode }) => mode);
