import type { TimeZone } from '../../core/time-zone.ts';
import type { Diary, Place, Position, Stay } from '../diary/diary.ts';
import { type Circle, circleAround, type GridShift, isInAny } from './home-circles.ts';
import { findHomes } from './homes.ts';
import { LegCutter } from './leg-cutter.ts';

export interface MaskSetting {
  readonly radiusM: number;
  readonly shift: GridShift;
}

/** A stretch of a track, with each point's part in the diary. */
export interface LinkedPoints {
  readonly timeMs: Float64Array;
  readonly lat: Float64Array;
  readonly lon: Float64Array;
  readonly stay: Float64Array;
  readonly leg: Float64Array;
  readonly outlier: Float64Array;
}

/** The points of a stretch that may be seen. All lists line up with `rows`. */
export interface SeenPoints {
  readonly rows: number[];
  /** Their numbers in the masked diary; NaN for none. */
  readonly stay: number[];
  readonly leg: number[];
  readonly trip: number[];
  /** The time of the last hidden point before each. */
  readonly hiddenUntilMs: number[];
}

/** Makes one participant's track and diary look as if the device had been off near their homes. */
export class HomeMask {
  private readonly diary: Diary;
  private readonly circles: readonly Circle[];
  private readonly cutter: LegCutter;
  private readonly places: Place[] = [];
  private readonly stays: (Stay & { points: number })[] = [];
  /** By the old number. A hidden stay has none. */
  private readonly stayNumbers = new Map<number, number>();
  private isLastFixHidden = true;
  private hiddenUntilMs = Number.NEGATIVE_INFINITY;

  constructor(diary: Diary, zone: TimeZone, { radiusM, shift }: MaskSetting) {
    this.diary = diary;
    this.circles = findHomes(diary, zone).map((home) => circleAround(home, radiusM, shift));
    const hiddenTimes = new Set<number>();
    const placeNumbers = new Map<Place, number>();
    for (const [index, stay] of diary.stays.entries()) {
      const place = diary.places[stay.place - 1];
      if (this.covers(place) || this.covers(stay)) {
        hiddenTimes.add(stay.startMs).add(stay.endMs);
        continue;
      }
      if (!placeNumbers.has(place)) placeNumbers.set(place, this.places.push(place));
      this.stayNumbers.set(
        index + 1,
        this.stays.push({ ...stay, place: placeNumbers.get(place) as number, points: 0 }),
      );
    }
    this.cutter = new LegCutter(diary.legs, (end, timeMs) => this.covers(end) || hiddenTimes.has(timeMs));
  }

  /** Takes the track's next stretch. */
  follow({ timeMs, lat, lon, stay, leg, outlier }: LinkedPoints): SeenPoints {
    const seen: SeenPoints = { rows: [], stay: [], leg: [], trip: [], hiddenUntilMs: [] };
    for (let row = 0; row < timeMs.length; row++) {
      const isOnLeg = leg[row] > 0;
      const stayNumber = this.stayNumbers.get(stay[row]);
      const hasPosition = !Number.isNaN(lat[row] + lon[row]);
      // All points of a hidden stay go, however far they stray: their mean would be the home.
      const isHidden =
        (!isOnLeg && stayNumber === undefined) || (hasPosition && isInAny(this.circles, lat[row], lon[row]));
      if (isOnLeg) this.cutter.moveTo(leg[row]);
      // An outlier, or a point with no position, goes with the fix before it.
      if (hasPosition && outlier[row] !== 1) {
        this.isLastFixHidden = isHidden;
        if (isOnLeg) this.cutter.pass({ lat: lat[row], lon: lon[row] }, timeMs[row], isHidden);
      }
      if (isHidden || this.isLastFixHidden) {
        this.hiddenUntilMs = timeMs[row];
        continue;
      }
      const piece = isOnLeg ? this.cutter.link() : undefined;
      if (stayNumber !== undefined) this.stays[stayNumber - 1].points++;
      seen.rows.push(row);
      seen.stay.push(stayNumber ?? Number.NaN);
      seen.leg.push(piece ? this.cutter.pieces.length : Number.NaN);
      seen.trip.push(piece?.trip ?? Number.NaN);
      seen.hiddenUntilMs.push(this.hiddenUntilMs);
    }
    return seen;
  }

  /** Once the whole track has been followed. All is numbered anew. */
  finish(): Diary {
    this.cutter.moveTo(this.diary.legs.length + 1);
    return { stays: this.stays, places: this.places, legs: this.cutter.pieces };
  }

  private covers({ lat, lon }: Position): boolean {
    return isInAny(this.circles, lat, lon);
  }
}
