/** What became of the samples that a model was given, in numbers and in words. */
import { counted, formatCount, formatPercent } from '../../core/wording.ts';

/** The reasons for which a sample gets no label. */
const CAUSES = {
  otherGravity: 'one of the model and the data includes gravity, and the other does not',
  otherDevice: 'the model has not learned from this kind of device, a phone or a watch',
  tooSlow: 'the sample rate is too low',
  otherRate: 'the sample rate is unlike those that the model has learned from, and its preset depends on the rate',
  implausible: 'the magnitudes are not those of a carried accelerometer in m/s², so check the units and gravity',
  tooShort: 'there are too few samples between gaps to fill a window',
} as const;
export type Misfit = keyof typeof CAUSES;
const MISFITS = Object.keys(CAUSES) as Misfit[];

export const ACTIVITY_COUNTS = [
  ...(['participants', 'samples', 'labelled', 'stretches', 'unlabelledStretches'] as const),
  ...MISFITS,
];
export type ActivityCounts = Record<(typeof ACTIVITY_COUNTS)[number], number>;

export function emptyActivityCounts(): ActivityCounts {
  return Object.fromEntries(ACTIVITY_COUNTS.map((name) => [name, 0])) as ActivityCounts;
}

export function addActivityCounts(total: ActivityCounts, part: Partial<ActivityCounts>): void {
  for (const name of ACTIVITY_COUNTS) total[name] += part[name] ?? 0;
}

/** As a phrase that can follow a colon. */
export function causeOfMisfit(misfit: Misfit): string {
  return CAUSES[misfit];
}

/** `fate` says what happened to the samples, as in "No label for". */
export function misfitNotices(counts: ActivityCounts, fate: string): string[] {
  return MISFITS.filter((misfit) => counts[misfit] > 0).map(
    (misfit) => `${fate} ${counted(counts[misfit], 'sample')}: ${CAUSES[misfit]}.`,
  );
}

export function activityNoticesOf(counts: ActivityCounts): string[] {
  const { samples, labelled, unlabelledStretches: holes } = counts;
  if (holes === 0) return [];
  const stretches = holes === 1 ? '1 stretch is' : `${formatCount(holes)} stretches are`;
  return [
    `${stretches} left unlabelled, with ${formatPercent(samples - labelled, samples)} of the samples.`,
    ...misfitNotices(counts, 'No label for'),
  ];
}
