import { lowerBound } from '../../../core/sorting.ts';
import { sumOf } from '../../../core/sum.ts';

export interface Period {
  readonly fromMs: number;
  readonly untilMs: number;
}

/** What the step counter found. Both lists are in time order. */
export interface StepRecord {
  readonly stepsMs: Float64Array;
  /** When steps could be counted. At other times their number is unknown, not zero. */
  readonly recorded: readonly Period[];
  /** The samples in those periods. */
  readonly samples: number;
}

/** Steps further apart belong to different walks. */
const MAX_STEP_MS = 1500;
/** The share of an interval that must be recorded for its step speed to be known. */
const MIN_RECORDED_SHARE = 0.5;

/** Joins records that follow each other in time. */
export function joinRecords(records: readonly StepRecord[]): StepRecord {
  return {
    stepsMs: Float64Array.from(records.flatMap(({ stepsMs }) => [...stepsMs])),
    recorded: records.flatMap(({ recorded }) => recorded),
    samples: sumOf(records.map(({ samples }) => samples)),
  };
}

export interface StepTotals {
  readonly steps: number;
  readonly recordedS: number;
  /** Running and stairs too. */
  readonly walkingS: number;
  /** Steps a minute while walking; null with no steps. */
  readonly cadence: number | null;
  /** Samples a second, over the recorded time. */
  readonly rateHz: number | null;
}

function toTenths(value: number): number {
  return Math.round(10 * value) / 10;
}

/** The records may be of different people. */
export function totalsOf(records: readonly StepRecord[]): StepTotals {
  let intervals = 0;
  let intervalsS = 0;
  for (const { stepsMs } of records) {
    for (let step = 1; step < stepsMs.length; step++) {
      if (stepsMs[step] - stepsMs[step - 1] > MAX_STEP_MS) continue;
      intervals++;
      intervalsS += (stepsMs[step] - stepsMs[step - 1]) / 1000;
    }
  }
  const steps = sumOf(records.map(({ stepsMs }) => stepsMs.length));
  const periods = records.flatMap(({ recorded }) => recorded);
  const recordedS = sumOf(periods.map(({ fromMs, untilMs }) => untilMs - fromMs)) / 1000;
  const samples = sumOf(records.map((record) => record.samples));
  return {
    steps,
    recordedS: toTenths(recordedS),
    walkingS: intervals > 0 ? toTenths(Math.min((steps * intervalsS) / intervals, recordedS)) : 0,
    cadence: intervals > 0 ? toTenths((60 * intervals) / intervalsS) : null,
    rateHz: recordedS > 0 ? toTenths((samples - periods.length) / recordedS) : null,
  };
}

/** Gives the steps a second over the recorded part of an interval, or NaN where too little of it was recorded. */
export type StepSpeedometer = (fromMs: number, untilMs: number) => number;

export function stepSpeedometer({ stepsMs, recorded }: StepRecord): StepSpeedometer {
  const endsMs = Float64Array.from(recorded, ({ untilMs }) => untilMs);
  return (fromMs: number, untilMs: number): number => {
    let recordedMs = 0;
    for (let at = lowerBound(endsMs, fromMs); at < recorded.length && recorded[at].fromMs < untilMs; at++) {
      recordedMs += Math.min(endsMs[at], untilMs) - Math.max(recorded[at].fromMs, fromMs);
    }
    if (!(recordedMs >= MIN_RECORDED_SHARE * (untilMs - fromMs))) return Number.NaN;
    return (1000 * (lowerBound(stepsMs, untilMs) - lowerBound(stepsMs, fromMs))) / recordedMs;
  };
}
