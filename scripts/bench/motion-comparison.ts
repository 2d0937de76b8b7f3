/** Timing and printing for the motion benchmark, whose pieces of work take from milliseconds to many seconds. */
import { sumOf } from '../../server/core/sum.ts';
import { formatPercent } from '../../server/core/wording.ts';
import { median } from './measure.ts';

export interface Timing {
  readonly seconds: readonly number[];
  readonly accuracy?: number;
}

export interface Comparison {
  readonly work: string;
  readonly ours: Timing;
  readonly peer?: Timing;
}

/** Neither side starts another round of some work that has already taken it this long. */
export const PATIENCE_S = 2;

/** The seconds of each round, and the last result. There is no warm-up, and `prepare` is not timed. */
export async function timed<Result>(
  rounds: number,
  work: () => Result,
  prepare?: () => Promise<unknown>,
): Promise<[number[], Awaited<Result>]> {
  const seconds: number[] = [];
  for (;;) {
    await prepare?.();
    const startMs = performance.now();
    const result = await work();
    seconds.push((performance.now() - startMs) / 1000);
    if (seconds.length >= rounds || sumOf(seconds) >= PATIENCE_S) return [seconds, result];
  }
}

export function printHeading(title: string, peer: string = 'no peer'): void {
  console.log(`\n${title}\n\n| | modetrail | ${peer} | ratio | accuracies |\n|---|--:|--:|--:|--:|`);
}

function timeCell(timing: Timing | undefined): string {
  if (timing === undefined) return '';
  const { seconds } = timing;
  const range = ` (${Math.min(...seconds).toFixed(3)}–${Math.max(...seconds).toFixed(3)})`;
  return `${median(seconds).toFixed(3)} s${seconds.length > 1 ? range : ''}`;
}

export function printComparison({ work, ours, peer }: Comparison): void {
  const ratio = peer ? `${(median(peer.seconds) / median(ours.seconds)).toFixed(2)}×` : '';
  const accuracies = [ours.accuracy, peer?.accuracy].flatMap((share) =>
    share === undefined ? [] : formatPercent(share, 1),
  );
  console.log(`| ${work} | ${timeCell(ours)} | ${timeCell(peer)} | ${ratio} | ${accuracies.join(', ')} |`);
}
