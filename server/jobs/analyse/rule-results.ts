import { type StepRecord, stepSpeedometer } from '../../analysis/motion/steps/step-record.ts';
import { funnelOf } from '../../analysis/rules/funnel.ts';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { TrackRules } from '../../analysis/rules/track-rules.ts';
import { RULE_RESULT } from '../../analysis/rules/verdict.ts';
import { type Chunk, type Counts, countPoints } from '../../core/chunk.ts';
import { allocateValues, withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf } from '../../core/table.ts';
import { decodeTable, encodeTable, withColumn } from '../../formats/chunk/table-codec.ts';
import { stepTotaller, TRACK_COLUMNS } from '../tracks/track-source.ts';

export interface TrackResult {
  readonly summary: Counts;
  /** An encoded table for each chunk. */
  readonly tables: readonly Uint8Array[];
  /** An encoded table about the whole track. */
  readonly data?: Uint8Array;
}

export interface RuleTrack {
  readonly chunks: readonly Chunk[];
  readonly hasSteps: boolean;
  /** Stands in for the step column of a track that has none. */
  readonly motionSteps?: StepRecord;
}

export function ruleResults({ chunks, hasSteps, motionSteps }: RuleTrack, parameters: RuleParameters): TrackResult {
  const rules = new TrackRules(countPoints(chunks), hasSteps, parameters, motionSteps && stepSpeedometer(motionSteps));
  const stepsOf = stepTotaller();
  const speedTableOf = (data: Uint8Array): Uint8Array => {
    const points = decodeTable(data, TRACK_COLUMNS);
    const [timeMs, lat, lon] = [POINT.time, POINT.lat, POINT.lon].map((name) => numbersOf(points, name));
    const speeds = rules.add({ timeMs, lat, lon, steps: stepsOf(points) });
    const columns = new Map([
      [RULE_RESULT.timeStep, { values: speeds.timeStepS }],
      [RULE_RESULT.speedStep, { values: speeds.stepHundredths }],
      [RULE_RESULT.speedDistance, { values: speeds.groundHundredths }],
    ]);
    return encodeTable({ rows: points.rows, columns });
  };
  const speedTables = chunks.map(({ data }) => withTemporaryColumns(() => speedTableOf(data)));

  // A verdict can depend on points that come much later, so this column is added last.
  const verdicts = rules.finish();
  let start = 0;
  const tables = chunks.map(({ points }, index) =>
    withTemporaryColumns(() => {
      const values = allocateValues(points);
      values.set(verdicts.subarray(start, start + points));
      start += points;
      return withColumn(speedTables[index], RULE_RESULT.verdict, { values });
    }),
  );
  return { summary: funnelOf(verdicts, rules.usesSteps, rules.pointsWithMotionSteps), tables };
}
