/** From the words that studies use for modes to our five. */
import { lowerBound } from '../../core/sorting.ts';
import type { Column } from '../../core/table.ts';
import type { Correction } from './corrections.ts';
import { MODES, type Mode } from './diary.ts';

/** A label is an index of `MODES`, or this. */
export const NO_LABEL = -1;

const SYNONYMS: Readonly<Record<Mode, string>> = {
  walk: 'walk, walking, walked, foot, on foot, pedestrian, hike, hiking',
  bike: 'bike, biking, bicycle, bicycling, cycle, cycling, cyclist, e-bike, electric bike, pedelec',
  bus: 'bus, coach, minibus, school bus, shuttle bus, trolleybus',
  car: 'car, taxi, cab, drive, driving, driver, car driver, car passenger, passenger vehicle, automobile, e-car, van',
  rail: 'rail, railway, train, subway, metro, underground, tube, tram, streetcar, light rail, monorail, mrt, lrt',
};

/** "IN_BUS", "by bus" and "Bus" are one word, as are "light_rail" and "Light Rail". */
function normalised(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/^(in|on|by)[\s_-]+/, '')
    .replace(/[\s_-]+/g, '');
}

const LABEL_OF_WORD: ReadonlyMap<string, number> = new Map(
  MODES.flatMap((mode, label) => SYNONYMS[mode].split(',').map((word) => [normalised(word), label] as const)),
);

export function labelOf(text: string): number {
  return LABEL_OF_WORD.get(normalised(text)) ?? NO_LABEL;
}

export interface PointLabels {
  readonly labels: Int8Array;
  /** The texts that name none of the five modes, each with its number of points. */
  readonly unknown: ReadonlyMap<string, number>;
}

/** The labels of consecutive points of a track. A correction, with both its ends, wins over their text. */
export function labelPoints(
  timeMs: Float64Array,
  column: Column | undefined,
  corrections: readonly Correction[],
): PointLabels {
  const texts = [...(column?.texts ?? [])];
  const textOfPoint = column?.values.slice() ?? new Float64Array(timeMs.length).fill(Number.NaN);
  for (const { startMs, endMs, mode } of corrections) {
    const [start, end] = [lowerBound(timeMs, startMs), lowerBound(timeMs, endMs + 1)];
    if (start < end) textOfPoint.fill(texts.push(mode) - 1, start, end);
  }
  const labelOfText = texts.map(labelOf);
  const labels = new Int8Array(timeMs.length).fill(NO_LABEL);
  const unknown = new Map<string, number>();
  for (let point = 0; point < labels.length; point++) {
    const text = textOfPoint[point];
    if (Number.isNaN(text)) continue;
    labels[point] = labelOfText[text];
    if (labels[point] === NO_LABEL) unknown.set(texts[text], (unknown.get(texts[text]) ?? 0) + 1);
  }
  return { labels, unknown };
}
