import { counted } from '../../core/wording.ts';
import type { LinkedDiary } from './build-diary.ts';
import { LEG_MODES, type LegMode } from './diary.ts';

const TOTALS = [
  'participants',
  'participantsWithHome',
  'points',
  'outliers',
  'stays',
  'places',
  'trips',
  'legs',
  'loneLegs',
] as const;

/** What diaries hold, for one participant or added up over many. `loneLegs` have a single fix, between two gaps. */
export type DiaryCounts = Record<(typeof TOTALS)[number] | `${LegMode}${'Legs' | 'Metres'}`, number>;

export const DIARY_COUNTS: readonly string[] = [
  ...TOTALS,
  ...LEG_MODES.flatMap((mode) => [`${mode}Legs`, `${mode}Metres`]),
];

export function diaryCountsOf({ stays, places, legs, isOutlier }: LinkedDiary): DiaryCounts {
  const counts = Object.fromEntries(DIARY_COUNTS.map((name) => [name, 0])) as DiaryCounts;
  for (let point = isOutlier.indexOf(1); point >= 0; point = isOutlier.indexOf(1, point + 1)) counts.outliers++;
  for (const { detectedMode, distanceM, startMs, endMs } of legs) {
    counts[`${detectedMode}Legs`]++;
    counts[`${detectedMode}Metres`] += distanceM;
    if (startMs === endMs) counts.loneLegs++;
  }
  return {
    ...counts,
    participants: 1,
    participantsWithHome: Number(places.some(({ purpose }) => purpose === 'home')),
    points: isOutlier.length,
    stays: stays.length,
    places: places.length,
    trips: legs.at(-1)?.trip ?? 0,
    legs: legs.length,
  };
}

export function diaryNoticesOf({ legs, loneLegs }: DiaryCounts, maxGapS: number): string[] {
  if (loneLegs <= legs / 2) return [];
  return [
    `Warning: ${counted(loneLegs, 'leg')} of one point lie over ${maxGapS} s from any other. For tracks this sparse, raise --max-gap.`,
  ];
}
