import { type Examples, examplesOf } from '../../server/analysis/diary/modes/examples.ts';
import { diaryParameters } from '../../server/analysis/diary/parameters.ts';
import { segmentTrack } from '../../server/analysis/diary/segment-track.ts';
import { columnsOf, type LabelledTrack, thinned } from './labelled-track.ts';
import { syntheticOuting, syntheticStudent } from './synthetic-tracks.ts';

const OUTINGS = 3500;
const STUDENTS = 120;
const STUDENT_DAYS = 3;
/** Not the seed of the demo or of any test. */
const STUDENT_SEED = 7919;
const THINNED_TO_S = [0, 2, 5, 10, 20, 30, 60];

export function examplesOfTrack(track: LabelledTrack): Examples {
  return examplesOf(
    segmentTrack(columnsOf(track), diaryParameters()),
    Int8Array.from(track, ({ label }) => label),
  );
}

export function syntheticExamples(): Examples[] {
  return [
    ...Array.from({ length: OUTINGS }, (_, seed) => examplesOfTrack(syntheticOuting(seed))),
    ...Array.from({ length: STUDENTS }, (_, index) =>
      examplesOfTrack(syntheticStudent(STUDENT_SEED, index, STUDENT_DAYS)),
    ),
  ];
}

/** Each track as it is, and as sparser devices would have recorded it. */
export function recordedExamples(tracks: readonly LabelledTrack[]): Examples[] {
  return tracks.flatMap((track) => THINNED_TO_S.map((intervalS) => examplesOfTrack(thinned(track, intervalS))));
}
