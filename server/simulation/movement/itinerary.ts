import { barePoint, distanceM, type Point } from '../city/plane.ts';

/** A mode's code is its index here. */
export const TRUE_MODES = ['stay', 'walk', 'bike', 'bus', 'car', 'rail'] as const;
export type TrueMode = (typeof TRUE_MODES)[number];

/** Straight movement at constant acceleration, or a halt. Times are seconds since the day's midnight. */
export interface Segment {
  readonly mode: TrueMode;
  readonly startS: number;
  readonly endS: number;
  readonly from: Point;
  readonly to: Point;
  /** (end speed − start speed) / (end speed + start speed): 1 from rest, 0 cruising, −1 to rest. */
  readonly speedUp: number;
}

/** One day's true movement, without gaps in time or space. It knows nothing of any device. */
export class Itinerary {
  readonly segments: Segment[] = [];
  here: Point;
  nowS = 0;

  constructor(start: Point) {
    this.here = barePoint(start);
  }

  /** A vehicle's halts keep its mode. Waiting for one is a `stay`. */
  halt(mode: TrueMode, durationS: number): void {
    if (durationS > 0) this.append(mode, this.here, durationS, 0);
  }

  stayUntil(secondOfDay: number): void {
    this.halt('stay', secondOfDay - this.nowS);
  }

  move(mode: TrueMode, to: Point, startMps: number, endMps: number): void {
    const metres = distanceM(this.here, to);
    const sumMps = startMps + endMps;
    if (metres > 1e-6) this.append(mode, to, (2 * metres) / sumMps, (endMps - startMps) / sumMps);
  }

  segmentAt(secondOfDay: number): Segment {
    let low = 0;
    let high = this.segments.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.segments[middle].endS > secondOfDay) high = middle;
      else low = middle + 1;
    }
    return this.segments[low];
  }

  private append(mode: TrueMode, to: Point, durationS: number, speedUp: number): void {
    const endS = this.nowS + durationS;
    this.segments.push({ mode, startS: this.nowS, endS, from: this.here, to, speedUp });
    this.here = to;
    this.nowS = endS;
  }
}

export function positionAt({ startS, endS, from, to, speedUp }: Segment, secondOfDay: number): Point {
  if (from === to) return from;
  const elapsed = (secondOfDay - startS) / (endS - startS);
  const covered = elapsed * (1 - speedUp * (1 - elapsed));
  return { x: from.x + (to.x - from.x) * covered, y: from.y + (to.y - from.y) * covered };
}
