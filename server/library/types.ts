/** The library's public types. Times are milliseconds since 1970, and positions degrees of WGS 84. */
import type { LegMode, Purpose } from '../analysis/diary/diary.ts';
import type { DiaryParameters } from '../analysis/diary/parameters.ts';
import type { RuleParameters } from '../analysis/rules/parameters.ts';

/** One recorded row. Null and NaN are missing values. */
export interface Point {
  /** A date, milliseconds since 1970, or ISO 8601 with `Z` or an offset. */
  readonly time: Date | number | string;
  readonly lat: number | null;
  readonly lon: number | null;
  /** A running total. */
  readonly steps?: number | null;
  /** Metres. */
  readonly accuracy?: number | null;
}

/** The command line's thresholds, with `--max-interval` as `maxInterval`. */
export type RuleOptions = Partial<RuleParameters>;

export interface ClassifiedPoint {
  timeMs: number;
  lat: number;
  lon: number;
  /** Since the point before that had a usable interval; null for the first. */
  timeStepS: number | null;
  /** Steps a second; null where the rules went by ground speed alone. */
  speedStep: number | null;
  /** Metres a second. */
  speedDistance: number;
  mode: 'walking' | 'transit';
  isActivityPoint: boolean;
}

export interface RuleResult {
  /** The points that passed every filter, in time order. */
  classified: ClassifiedPoint[];
  /** Those of them that are transit or an activity point. */
  cleaned: ClassifiedPoint[];
  /** How the method was adapted, and a warning if it kept under half of the points. */
  notices: string[];
}

/** The command line's thresholds, with `--stay-radius` as `stayRadius`. */
export interface DiaryOptions extends Partial<DiaryParameters> {
  /** Tells night from day, for home and work: an IANA zone or an offset. By default, that of the first position. */
  readonly timeZone?: string;
  /** The text of a mode model's file. By default, the shipped model. */
  readonly model?: string;
}

export interface Stay {
  id: number;
  placeId: number;
  startMs: number;
  endMs: number;
  lat: number;
  lon: number;
  /** How many points belong to it. */
  points: number;
}

export interface Place {
  id: number;
  /** `work` is school or work. */
  purpose: Purpose | null;
  lat: number;
  lon: number;
}

/** What trips and legs share. */
interface Way {
  id: number;
  startMs: number;
  endMs: number;
  distanceM: number;
  from: { lat: number; lon: number };
  to: { lat: number; lon: number };
  /** How many points belong to it. */
  points: number;
}

export interface Trip extends Way {
  /** The mode that covers the most distance. */
  mainMode: LegMode;
  /** Null where the trip starts with a gap or with the track. */
  originStayId: number | null;
  /** Null where the trip ends with a gap or with the track. */
  destinationStayId: number | null;
}

export interface Leg extends Way {
  tripId: number;
  mode: LegMode;
  /** The model's in `mode`, from 0 to 1. */
  confidence: number;
}

/** Each list is in time order. Its ids count from 1, so `places[stay.placeId - 1]` is a stay's place. */
export interface Diary {
  stays: Stay[];
  places: Place[];
  trips: Trip[];
  legs: Leg[];
}
