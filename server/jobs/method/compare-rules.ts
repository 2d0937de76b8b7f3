/** A thread's share of a preview: one track under two sets of thresholds. */
import type { Funnel } from '../../analysis/rules/funnel.ts';
import { changeBetween, OUTCOMES, type Outcome } from '../../analysis/rules/outcome.ts';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { RULE_RESULT } from '../../analysis/rules/verdict.ts';
import { countPoints } from '../../core/chunk.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf } from '../../core/table.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import { type RuleTrack, ruleResults } from '../analyse/rule-results.ts';

export interface ComparisonTask {
  readonly track: RuleTrack;
  readonly before: RuleParameters;
  readonly after: RuleParameters;
}

export interface RuleComparison {
  readonly before: Funnel;
  readonly after: Funnel;
  /** The commonest first. */
  readonly changes: readonly { readonly from: Outcome; readonly to: Outcome; readonly points: number }[];
  readonly changed: { readonly lat: number[]; readonly lon: number[]; readonly to: Outcome[] };
  readonly unchanged: { readonly lat: number[]; readonly lon: number[] };
}

const MAX_DRAWN_POINTS = 5000;

/** A column of a whole track, from its encoded tables. */
function joinColumn<Values extends Uint8Array | Float64Array>(
  tables: readonly Uint8Array[],
  name: string,
  into: Values,
): Values {
  let start = 0;
  for (const encoded of tables) {
    withTemporaryColumns(() => {
      const table = decodeTable(encoded, [name]);
      into.set(numbersOf(table, name), start);
      start += table.rows;
    });
  }
  return into;
}

function thinned<Point>(points: readonly Point[]): Point[] {
  const every = Math.ceil(points.length / MAX_DRAWN_POINTS);
  return points.filter((_, index) => index % every === 0);
}

export function compareRules({ track, before, after }: ComparisonTask): RuleComparison {
  const { chunks } = track;
  const length = countPoints(chunks);
  const [old, next] = [before, after].map((parameters) => {
    const { summary, tables } = withTemporaryColumns(() => ruleResults(track, parameters));
    return { funnel: summary as Funnel, verdicts: joinColumn(tables, RULE_RESULT.verdict, new Uint8Array(length)) };
  });
  const stored = chunks.map(({ data }) => data);
  const [lat, lon] = [POINT.lat, POINT.lon].map((name) => joinColumn(stored, name, new Float64Array(length)));

  const changes = OUTCOMES.flatMap((from) => OUTCOMES.map((to) => ({ from, to, points: 0 })));
  const changed: { point: number; to: Outcome }[] = [];
  const unchanged: number[] = [];
  for (let point = 0; point < length; point++) {
    const change = changeBetween(old.verdicts[point], next.verdicts[point]);
    if (change) changes[OUTCOMES.indexOf(change.from) * OUTCOMES.length + OUTCOMES.indexOf(change.to)].points++;
    if (Number.isNaN(lat[point])) continue;
    if (change) changed.push({ point, to: change.to });
    else unchanged.push(point);
  }
  const positionsOf = (points: readonly number[]): RuleComparison['unchanged'] => ({
    lat: points.map((point) => lat[point]),
    lon: points.map((point) => lon[point]),
  });
  const drawn = thinned(changed);
  return {
    before: old.funnel,
    after: next.funnel,
    changes: changes.filter(({ points }) => points > 0).sort((a, b) => b.points - a.points),
    changed: { ...positionsOf(drawn.map(({ point }) => point)), to: drawn.map(({ to }) => to) },
    unchanged: positionsOf(thinned(unchanged)),
  };
}
