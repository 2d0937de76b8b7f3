/** A track as lines and dots. No line crosses a gap, except as a dotted one within a leg. */
import type { Feature, FeatureCollection, MultiLineString, Point, Position } from 'geojson';
import { unwrapLon } from '../map/geometry.ts';
import type { Mode } from '../modes.ts';
import { episodeAt, firstIndex, isLeg, type Look, outcomesOf, type Points, type ShownTrack } from './shown-track.ts';

interface Stroke {
  /** `track` is for a way with no mode. */
  readonly colour: Mode | 'track';
  readonly leg?: string;
  readonly isGap?: boolean;
}

/** Points that one stroke joins. */
export interface Stretch extends Stroke {
  readonly indexes: number[];
}

/** Joins each of `indexes` to the one before, with the stroke that `strokeOf` gives that step, if any. */
function join(
  points: Points,
  indexes: readonly number[],
  strokeOf: (to: number, isGap: boolean) => Stroke | null,
): Stretch[] {
  const stretches: Stretch[] = [];
  for (let step = 1; step < indexes.length; step++) {
    const [from, to] = [indexes[step - 1], indexes[step]];
    const stroke = strokeOf(to, points.isAfterGap.slice(from + 1, to + 1).includes(true));
    if (stroke === null) continue;
    const last = stretches.at(-1);
    const goesOn =
      last?.indexes.at(-1) === from &&
      last.colour === stroke.colour &&
      last.leg === stroke.leg &&
      last.isGap === stroke.isGap;
    if (goesOn) last.indexes.push(to);
    else stretches.push({ ...stroke, indexes: [from, to] });
  }
  return stretches;
}

/** The ways that the rules gave a mode. A point's mode is that of the way to it. */
export function ruleStretches(points: Points, look: Pick<Look, 'smoothing'>): Stretch[] {
  const outcomes = outcomesOf(points, look);
  const judged = [...outcomes.keys()].filter((index) => outcomes[index] !== null);
  return join(points, judged, (to, isGap) => {
    const outcome = outcomes[to];
    return isGap || outcome === null || outcome === 'dropped' ? null : { colour: outcome };
  });
}

function diaryStretches({ points, episodes }: ShownTrack): Stretch[] {
  const legs = episodes.filter(isLeg);
  const fixes = [...points.timeMs.keys()].filter((index) => !points.isOutlier[index]);
  return join(points, fixes, (to, isGap) => {
    const timeMs = points.timeMs[to];
    const leg = legs[firstIndex(legs.length, (index) => legs[index].endMs >= timeMs)];
    if (leg?.startMs < timeMs) return { colour: leg.mode, leg: leg.id, isGap };
    return isGap || episodeAt(episodes, timeMs) ? null : { colour: 'track' };
  });
}

export function stretchesOf(track: ShownTrack, look: Look): Stretch[] {
  if (look.table === 'diary') return diaryStretches(track);
  const { points } = track;
  const judged = ruleStretches(points, look);
  if (judged.length === 0) {
    return join(points, [...points.timeMs.keys()], (_, isGap) => (isGap ? null : { colour: 'track' }));
  }
  return look.table === 'classified' ? judged : judged.filter(({ colour }) => colour === 'transit');
}

/** A step across ±180° ends just past it, and the next line starts on the other side. */
function linesThrough({ lon, lat }: Points, indexes: readonly number[]): Position[][] {
  const lines: Position[][] = [];
  let line: Position[] | null = null;
  for (let step = 1; step < indexes.length; step++) {
    const [from, to] = [indexes[step - 1], indexes[step]];
    if (line === null) {
      line = [[lon[from], lat[from]]];
      lines.push(line);
    }
    const endLon = unwrapLon(lon[to], lon[from]);
    line.push([endLon, lat[to]]);
    if (endLon !== lon[to]) line = null;
  }
  return lines;
}

/** `stretch` is a feature's place in `stretches`. */
export function lineFeatures(points: Points, stretches: readonly Stretch[]): FeatureCollection<MultiLineString> {
  return {
    type: 'FeatureCollection',
    features: stretches.map(({ indexes, colour, leg = '', isGap = false }, stretch) => ({
      type: 'Feature',
      geometry: { type: 'MultiLineString', coordinates: linesThrough(points, indexes) },
      properties: { stretch, colour, leg, isGap },
    })),
  };
}

function dot(lon: number, lat: number, properties: object): Feature<Point> {
  return { type: 'Feature', geometry: { type: 'Point', coordinates: [lon, lat] }, properties };
}

/** A dot for each of `indexes`, and in the diary for each stay. `quiet` is an outlier, or what the rules dropped. */
export function dotFeatures(track: ShownTrack, look: Look, indexes: readonly number[]): FeatureCollection<Point> {
  const { points, episodes, diary } = track;
  const outcomes = outcomesOf(points, look);
  const isDiary = look.table === 'diary';
  const dots = indexes.map((index) => {
    const episode = isDiary ? episodeAt(episodes, points.timeMs[index]) : undefined;
    const colour = (isDiary ? episode && (isLeg(episode) ? episode.mode : 'stay') : outcomes[index]) ?? 'track';
    const isQuiet = isDiary ? points.isOutlier[index] : colour === 'dropped';
    const kind = isQuiet ? 'quiet' : isDiary ? 'fix' : 'judged';
    const isActivityPoint = !isDiary && points.isActivityPoint[index];
    return dot(points.lon[index], points.lat[index], { index, kind, colour, isActivityPoint });
  });
  const stays = (isDiary && diary ? diary.stays : []).map(({ id, lon, lat, startMs, endMs }) =>
    dot(lon, lat, { kind: 'stay', id, hours: (endMs - startMs) / 3_600_000 }),
  );
  return { type: 'FeatureCollection', features: [...dots, ...stays] };
}

/** The one of `indexes` that is nearest to a position. */
export function nearestPoint(points: Points, indexes: readonly number[], lon: number, lat: number): number | undefined {
  const squeeze = Math.cos((lat * Math.PI) / 180);
  let nearest: number | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const index of indexes) {
    const square = ((unwrapLon(points.lon[index], lon) - lon) * squeeze) ** 2 + (points.lat[index] - lat) ** 2;
    if (square < least) [nearest, least] = [index, square];
  }
  return nearest;
}

/** Where the participant was at a time: between two fixes, or during a gap at the last one. */
export function positionAt(points: Points, timeMs: number): { lon: number; lat: number; isGap: boolean } {
  const count = points.timeMs.length;
  let to = firstIndex(count, (index) => points.timeMs[index] > timeMs);
  let from = Math.max(to - 1, 0);
  const [lon, lat] = [points.lon, points.lat];
  if (points.timeMs[from] >= timeMs || to === count) return { lon: lon[from], lat: lat[from], isGap: false };
  while (from > 0 && points.isOutlier[from]) from--;
  while (to < count - 1 && points.isOutlier[to]) to++;
  const isGap = points.isAfterGap.slice(from + 1, to + 1).includes(true);
  const share = isGap ? 0 : (timeMs - points.timeMs[from]) / (points.timeMs[to] - points.timeMs[from]);
  return {
    lon: lon[from] + share * (unwrapLon(lon[to], lon[from]) - lon[from]),
    lat: lat[from] + share * (lat[to] - lat[from]),
    isGap,
  };
}
