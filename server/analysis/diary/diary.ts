/** What a diary is made of. Stays, places, trips and legs are numbered from 1 for each participant, in time order. */

export const MODES = ['walk', 'bike', 'bus', 'car', 'rail'] as const;
export type Mode = (typeof MODES)[number];

/** Flights are told by their speed, not learned. The order is part of the stored format. */
export const LEG_MODES = [...MODES, 'air'] as const;
export type LegMode = (typeof LEG_MODES)[number];

/** `work` is the place of a participant's school or work. The order is part of the stored format. */
export const PURPOSES = ['home', 'work'] as const;
export type Purpose = (typeof PURPOSES)[number];

export interface Position {
  readonly lat: number;
  readonly lon: number;
}

export interface Episode {
  readonly startMs: number;
  readonly endMs: number;
  /** The points that link to it. */
  readonly points: number;
}

export interface Stay extends Episode, Position {
  readonly place: number;
}

export interface Place extends Position {
  readonly purpose: Purpose | null;
}

export interface Leg extends Episode {
  readonly trip: number;
  /** The user's correction, or else the detected mode. */
  readonly mode: LegMode;
  readonly detectedMode: LegMode;
  /** Of the detected mode, from 0 to 1. */
  readonly confidence: number;
  readonly distanceM: number;
  readonly from: Position;
  readonly to: Position;
}

/** One participant's. Number `n` of a kind is at index `n - 1`. */
export interface Diary {
  readonly stays: readonly Stay[];
  readonly places: readonly Place[];
  readonly legs: readonly Leg[];
}
