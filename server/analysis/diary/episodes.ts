/** Cuts trips into legs, and links every point to a stay or a leg. */
import { LEG_MODES, type Leg, type Position, type Stay } from './diary.ts';
import { type Fixes, metresApart, type Span } from './fixes.ts';
import type { Segments } from './segment-track.ts';

/** For each fix of a trip, about the way to it from the fix before. A trip's first fix counts only if it is alone. */
export interface DetectedModes {
  /** Indexes of `LEG_MODES`. */
  readonly modes: Uint8Array;
  /** From 0 to 1. */
  readonly confidences: Float32Array;
}

/** A stay or leg with its points, which are those from `firstPoint` up to that of the next episode. */
export type LinkedEpisode = { readonly firstPoint: number } & (
  | { readonly stay: Omit<Stay, 'place'> }
  | { readonly leg: Leg }
);

/** Shorter steps are mostly noise, which at a fix a second would add up to more than the walk itself. */
export const MIN_STEP_M = 15;

function lengthM(fixes: Fixes, { first, last }: Span): number {
  let metres = 0;
  for (let from = first, fix = first + 1; fix <= last; fix++) {
    const stepM = metresApart(fixes, from, fix);
    if (stepM < MIN_STEP_M && fix < last) continue;
    metres += stepM;
    from = fix;
  }
  return metres;
}

function legSpans({ first, last }: Span, modes: Uint8Array): Span[] {
  const spans: Span[] = [];
  let start = first;
  for (let fix = first + 1; fix < last; fix++) {
    if (modes[fix + 1] === modes[fix]) continue;
    spans.push({ first: start, last: fix });
    start = fix;
  }
  return [...spans, { first: start, last }];
}

function legOf(fixes: Fixes, span: Span, { modes, confidences }: DetectedModes): Omit<Leg, 'trip' | 'points'> {
  const { first, last } = span;
  const positionOf = (fix: number): Position => ({ lat: fixes.lat[fix], lon: fixes.lon[fix] });
  const own = confidences.subarray(Math.min(first + 1, last), last + 1);
  const mode = LEG_MODES[modes[last]];
  return {
    startMs: fixes.timeMs[first],
    endMs: fixes.timeMs[last],
    mode,
    detectedMode: mode,
    confidence: Math.round((100 * own.reduce((sum, confidence) => sum + confidence, 0)) / own.length) / 100,
    distanceM: Math.round(lengthM(fixes, span)),
    from: positionOf(first),
    to: positionOf(last),
  };
}

/** The stays and legs in time order. Trips are numbered from `firstTrip`. */
export function episodesOf(segments: Segments, detected: DetectedModes, firstTrip: number): LinkedEpisode[] {
  const { fixes, pointOfFix, isOutlier, stays, trips } = segments;
  const stayEndingAt = new Map(stays.map((stay) => [stay.last, stay]));
  // `firstFix` is the first that links to it. A leg between two fixes that both belong to stays has none.
  const ordered = [
    ...trips.flatMap((trip, index) =>
      legSpans(trip, detected.modes).map((span) => {
        const origin = stayEndingAt.get(span.first);
        const leg = legOf(fixes, span, detected);
        const firstFix = span.first === trip.first && origin === undefined ? span.first : span.first + 1;
        return { firstFix, leg: { ...leg, startMs: origin?.endMs ?? leg.startMs, trip: firstTrip + index } };
      }),
    ),
    ...stays.map(({ first, endMs, lat, lon }) => ({
      firstFix: first,
      stay: { startMs: fixes.timeMs[first], endMs, lat, lon },
    })),
  ].sort((a, b) => a.firstFix - b.firstFix);

  // A point with no usable position goes with the fix before it.
  const firstPointOf = (index: number): number =>
    index === 0 ? 0 : index === ordered.length ? isOutlier.length : pointOfFix[ordered[index].firstFix];
  return ordered.map((episode, index): LinkedEpisode => {
    const firstPoint = firstPointOf(index);
    const points = firstPointOf(index + 1) - firstPoint;
    return 'leg' in episode
      ? { firstPoint, leg: { ...episode.leg, points } }
      : { firstPoint, stay: { ...episode.stay, points } };
  });
}
