/** Finds stays with the sliding window of Li et al. (2008), then mends what that does to their edges. */
import { metresBetween, wrapLongitude } from '../distance.ts';
import type { Position } from './diary.ts';
import { areWithin, type Fixes, metresApart, type Span } from './fixes.ts';
import type { DiaryParameters } from './parameters.ts';

export interface FoundStay extends Span, Position {
  /** Later than the last fix if the next one came long after it, and not far away. */
  readonly endMs: number;
}

const WALKING_MPS = 1.4;
const SAMPLED_FIXES = 51;
const MIN_CORE_RADIUS_M = 25;

/** The median over the span's time, which neither the walk in nor a burst of fixes can pull aside. */
function medianOf({ timeMs }: Fixes, { first, last }: Span, valueAt: (fix: number) => number): number {
  const samples = new Float64Array(SAMPLED_FIXES);
  for (let sample = 0, fix = first; sample < SAMPLED_FIXES; sample++) {
    const sampleMs = timeMs[first] + ((timeMs[last] - timeMs[first]) * (sample + 0.5)) / SAMPLED_FIXES;
    while (fix < last && timeMs[fix + 1] <= sampleMs) fix++;
    samples[sample] = valueAt(fix);
  }
  return samples.sort()[SAMPLED_FIXES >> 1];
}

function stayOf(fixes: Fixes, span: Span, endMs: number): FoundStay {
  const { lat, lon } = fixes;
  // Longitudes are taken on the first fix's side of the antimeridian.
  const unwrapped = (fix: number): number => lon[fix] + 360 * Math.round((lon[span.first] - lon[fix]) / 360);
  const centre = {
    lat: medianOf(fixes, span, (fix) => lat[fix]),
    lon: wrapLongitude(medianOf(fixes, span, unwrapped)),
  };
  return { first: span.first, last: span.last, endMs, ...centre };
}

function metresFrom({ lat, lon }: Position, fixes: Fixes, fix: number): number {
  return metresBetween(lat, lon, fixes.lat[fix], fixes.lon[fix]);
}

/** When a stay was left, given the first fix outside it. It may have gone on unseen, if that left time to walk there. */
function departureMs(fixes: Fixes, outside: number, { untilDeparture }: DiaryParameters): number {
  const { timeMs } = fixes;
  if (untilDeparture) return timeMs[outside];
  const walkMs = Math.ceil((1000 * metresApart(fixes, outside - 1, outside)) / WALKING_MPS);
  return Math.max(timeMs[outside - 1], timeMs[outside] - walkMs);
}

/** Runs of fixes that keep near their first one, with no gap, for long enough. */
function slideWindow(fixes: Fixes, parameters: DiaryParameters): FoundStay[] {
  const { stayRadius, minStay, maxGap, untilDeparture } = parameters;
  const { timeMs } = fixes;
  const stays: FoundStay[] = [];
  for (let first = 0, next = 1; first < timeMs.length; next++) {
    const isSeen = next < timeMs.length && timeMs[next] - timeMs[next - 1] <= 1000 * maxGap;
    if (isSeen && areWithin(fixes, first, next, stayRadius)) continue;
    const endMs = isSeen ? departureMs(fixes, next, parameters) : timeMs[next - 1];
    const isDropped = untilDeparture && !isSeen && next < timeMs.length;
    if (endMs - timeMs[first] >= 1000 * minStay && !isDropped) {
      stays.push(stayOf(fixes, { first, last: next - 1 }, endMs));
    }
    first = next;
  }
  return stays;
}

/** Whether all that lies between two stays is jitter, or gaps that begin and end at their spot. */
function isSameStay(fixes: Fixes, before: FoundStay, after: FoundStay, parameters: DiaryParameters): boolean {
  const { stayRadius, minStay, maxGap, maxStayGap } = parameters;
  if (metresBetween(before.lat, before.lon, after.lat, after.lon) >= stayRadius) return false;
  let awayS = 0;
  for (let fix = before.last + 1; fix <= after.first; fix++) {
    const intervalS = (fixes.timeMs[fix] - fixes.timeMs[fix - 1]) / 1000;
    const distanceM = metresFrom(before, fixes, fix);
    if (intervalS > Math.max(maxGap, maxStayGap) || distanceM >= 2 * stayRadius) return false;
    if (distanceM >= stayRadius && intervalS <= maxGap) awayS += intervalS;
  }
  return awayS < minStay;
}

/**
 * From the stay's `edge` towards `limit`: the last fix that is still near its centre. The window, which measures from
 * one noisy fix and stops at gaps, leaves such fixes out.
 */
function outerEdge(fixes: Fixes, stay: FoundStay, edge: number, limit: number, parameters: DiaryParameters): number {
  const step = Math.sign(limit - edge);
  const maxGapMs = 1000 * Math.max(parameters.maxGap, parameters.maxStayGap);
  const isAtSpot = (fix: number): boolean =>
    metresFrom(stay, fixes, fix) < parameters.stayRadius &&
    Math.abs(fixes.timeMs[fix] - fixes.timeMs[fix - step]) <= maxGapMs;
  let reached = edge;
  while (reached + step !== limit && isAtSpot(reached + step)) reached += step;
  return reached;
}

/** Gives the way in and out back to the trips, as far as the stay can spare the time. */
function trimmed(fixes: Fixes, stay: FoundStay, { minStay, maxGap }: DiaryParameters): FoundStay {
  const { timeMs } = fixes;
  const coreM = Math.max(MIN_CORE_RADIUS_M, 2 * medianOf(fixes, stay, (fix) => metresFrom(stay, fixes, fix)));
  const isSeen = (a: number, b: number): boolean => Math.abs(timeMs[a] - timeMs[b]) <= 1000 * maxGap;
  // Where a track starts or ends with a stay, there is no trip to give anything to.
  const canGo = (fix: number, inner: number, outer: number): boolean =>
    isSeen(fix, inner) && isSeen(fix, outer) && metresFrom(stay, fixes, fix) > coreM;
  let { first, last, endMs } = stay;
  while (first < last && endMs - timeMs[first + 1] >= 1000 * minStay && canGo(first, first + 1, first - 1)) first++;
  while (first < last && timeMs[last - 1] - timeMs[first] >= 1000 * minStay && canGo(last, last - 1, last + 1)) {
    endMs = timeMs[--last];
  }
  return { ...stay, first, last, endMs };
}

export function findStays(fixes: Fixes, parameters: DiaryParameters): FoundStay[] {
  const groups: FoundStay[][] = [];
  for (const stay of slideWindow(fixes, parameters)) {
    const group = groups.at(-1) ?? [];
    // Measured from the first of the group, so that a slow walk cannot drag a stay along.
    const isSame =
      group.length > 0 && isSameStay(fixes, { ...group[0], last: group[group.length - 1].last }, stay, parameters);
    if (isSame) group.push(stay);
    else groups.push([stay]);
  }

  const stays: FoundStay[] = [];
  for (const [index, group] of groups.entries()) {
    const { last: innerLast, endMs } = group[group.length - 1];
    const joined = group.length === 1 ? group[0] : stayOf(fixes, { first: group[0].first, last: innerLast }, endMs);
    const first = outerEdge(fixes, joined, joined.first, stays.at(-1)?.last ?? -1, parameters);
    const last = outerEdge(fixes, joined, joined.last, groups[index + 1]?.[0].first ?? fixes.timeMs.length, parameters);
    stays.push(
      trimmed(fixes, { ...joined, first, last, endMs: last === innerLast ? endMs : fixes.timeMs[last] }, parameters),
    );
  }
  return stays;
}
