import type { Leg, Position } from '../diary/diary.ts';
import { MIN_STEP_M } from '../diary/episodes.ts';
import { metresBetween } from '../distance.ts';

type Piece = { -readonly [Key in keyof Leg]: Leg[Key] };

function metresApart(a: Position, b: Position): number {
  return metresBetween(a.lat, a.lon, b.lat, b.lon);
}

/**
 * Cuts legs into the pieces that may be seen, as the track's fixes pass. A piece has its own times and length: those
 * of the whole leg would tell how far it goes on unseen. Where something is hidden, a new trip begins, as after a gap.
 */
export class LegCutter {
  readonly pieces: Piece[] = [];
  private readonly legs: readonly Leg[];
  private readonly hidesEnd: (end: Position, timeMs: number) => boolean;
  /** The number of the leg that is being followed. */
  private number = 0;
  private isWhole = true;
  private open?: { readonly piece: Piece; measuredTo: Position };
  private readonly wholeTrips: number[] = [];

  constructor(legs: readonly Leg[], hidesEnd: (end: Position, timeMs: number) => boolean) {
    this.legs = legs;
    this.hidesEnd = hidesEnd;
  }

  /** Goes on to a leg, past any that have no points. The number after the last leg ends the track. */
  moveTo(number: number): void {
    while (this.number < number) {
      const [ended, begun] = [this.legs[this.number - 1], this.legs[this.number]];
      if (ended) this.pass(ended.to, ended.endMs, this.hidesEnd(ended.to, ended.endMs));
      this.close();
      this.number++;
      this.isWhole = true;
      if (begun) this.pass(begun.from, begun.startMs, this.hidesEnd(begun.from, begun.startMs));
    }
  }

  /** Takes the leg's next position. */
  pass(position: Position, timeMs: number, isHidden: boolean): void {
    if (isHidden) {
      this.isWhole = false;
      this.close();
      return;
    }
    this.open ??= { piece: this.begin(position, timeMs), measuredTo: position };
    const { piece, measuredTo } = this.open;
    piece.to = position;
    piece.endMs = timeMs;
    const stepM = metresApart(measuredTo, position);
    if (stepM < MIN_STEP_M) return;
    piece.distanceM += stepM;
    this.open.measuredTo = position;
  }

  /** Counts a point towards the piece under way, and gives that; undefined where the leg is hidden. */
  link(): Leg | undefined {
    if (this.open) this.open.piece.points++;
    return this.open?.piece;
  }

  private begin(from: Position, startMs: number): Piece {
    const leg = this.legs[this.number - 1];
    const last = this.pieces.at(-1);
    const goesOn = last?.endMs === startMs && this.wholeTrips[this.pieces.length - 1] === leg.trip;
    const trip = (last?.trip ?? 0) + (goesOn ? 0 : 1);
    const piece = { ...leg, trip, from, to: from, startMs, endMs: startMs, distanceM: 0, points: 0 };
    this.wholeTrips[this.pieces.length] = leg.trip;
    this.pieces.push(piece);
    return piece;
  }

  private close(): void {
    if (this.open === undefined) return;
    const { piece, measuredTo } = this.open;
    this.open = undefined;
    if (this.isWhole) piece.distanceM = this.legs[this.number - 1].distanceM;
    else if (piece.points === 0 && piece.startMs === piece.endMs) this.pieces.pop();
    else piece.distanceM = Math.round(piece.distanceM + metresApart(measuredTo, piece.to));
  }
}
