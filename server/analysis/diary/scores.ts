/** Scores of detected modes against labels. Every share is from 0 to 1. */
import { type ClassScore, classScoreOf, macroF1Of, ratio, sumWhere } from '../learn/confusion.ts';
import { LEG_MODES, type LegMode, MODES, type Mode } from './diary.ts';
import { NO_LABEL } from './labels.ts';

/** Points and their metres, in a cell for each label (row) and detected mode (column). */
export interface Tally {
  readonly points: Float64Array;
  readonly metres: Float64Array;
}

export interface ModeScore extends ClassScore {
  /** The points that have this label. */
  readonly points: number;
}

export interface Accuracy {
  readonly accuracy: number;
  /** Null if the points cover no distance. */
  readonly accuracyByDistance: number | null;
}

export interface Scores extends Accuracy {
  readonly points: number;
  /** The mean F1 of the modes that some point is labelled with. */
  readonly macroF1: number;
  /** With bus, car and rail as one class. */
  readonly walkBikeVehicle: Accuracy;
  readonly walkingOrNot: Accuracy;
  readonly modes: Readonly<Record<Mode, ModeScore>>;
  /** Points by label, then by detected mode. */
  readonly confusion: Readonly<Record<Mode, Readonly<Record<LegMode, number>>>>;
}

const COLUMNS = LEG_MODES.length;

/** The class of each of `LEG_MODES`. No label is `air`, so a flight is right only as "not walking". */
const CLASSES = {
  fiveModes: [0, 1, 2, 3, 4, 5],
  walkBikeVehicle: [0, 1, 2, 2, 2, 3],
  walkingOrNot: [0, 1, 1, 1, 1, 1],
} as const;

export function emptyTally(): Tally {
  return { points: new Float64Array(MODES.length * COLUMNS), metres: new Float64Array(MODES.length * COLUMNS) };
}

/** Adds every labelled point. `detected` holds indexes of `LEG_MODES`, and `metres` the way to each point. */
export function tallyPoints(tally: Tally, labels: Int8Array, detected: Uint8Array, metres: Float32Array): void {
  for (let point = 0; point < labels.length; point++) {
    if (labels[point] === NO_LABEL) continue;
    const cell = labels[point] * COLUMNS + detected[point];
    tally.points[cell]++;
    tally.metres[cell] += metres[point];
  }
}

export function addTally(total: Tally, part: Tally): void {
  for (let cell = 0; cell < total.points.length; cell++) {
    total.points[cell] += part.points[cell];
    total.metres[cell] += part.metres[cell];
  }
}

function accuracyOf({ points, metres }: Tally, classOf: readonly number[]): Accuracy {
  const rightShare = (cells: Float64Array): number | null =>
    ratio(
      sumWhere(cells, COLUMNS, (label, detected) => classOf[label] === classOf[detected]),
      sumWhere(cells, COLUMNS, () => true),
    );
  return { accuracy: rightShare(points) ?? 0, accuracyByDistance: rightShare(metres) };
}

function modeScoreOf({ points }: Tally, mode: number): ModeScore {
  const { labelled, ...score } = classScoreOf(points, COLUMNS, mode);
  return { points: labelled, ...score };
}

export function byMode<Name extends LegMode, Value>(
  modes: readonly Name[],
  valueAt: (index: number) => Value,
): Record<Name, Value> {
  return Object.fromEntries(modes.map((mode, index) => [mode, valueAt(index)])) as Record<Name, Value>;
}

export function scoresOf(tally: Tally): Scores {
  const modes = byMode(MODES, (mode) => modeScoreOf(tally, mode));
  return {
    points: sumWhere(tally.points, COLUMNS, () => true),
    ...accuracyOf(tally, CLASSES.fiveModes),
    macroF1: macroF1Of(Object.values(modes)),
    walkBikeVehicle: accuracyOf(tally, CLASSES.walkBikeVehicle),
    walkingOrNot: accuracyOf(tally, CLASSES.walkingOrNot),
    modes,
    confusion: byMode(MODES, (label) => byMode(LEG_MODES, (detected) => tally.points[label * COLUMNS + detected])),
  };
}
