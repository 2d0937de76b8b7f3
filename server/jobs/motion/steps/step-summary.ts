import { MIN_RATE_HZ, MIN_RECORDING_MS } from '../../../analysis/motion/steps/find-steps.ts';
import { type StepRecord, type StepTotals, totalsOf } from '../../../analysis/motion/steps/step-record.ts';
import { UserError } from '../../../core/errors.ts';
import { sumOf } from '../../../core/sum.ts';
import { counted, formatPercent } from '../../../core/wording.ts';
import type { Stream } from '../../../store/streams.ts';
import { mainStreams } from '../pieces.ts';

export interface StepSummary extends StepTotals {
  readonly participants: readonly ({ readonly participant: string } & StepTotals)[];
  readonly notices: readonly string[];
}

/** Counts the steps of each participant's main stream with `find`. `owner` says whose streams they are, for an error. */
export async function summariseSteps(
  streams: readonly Stream[],
  owner: string,
  find: (chosen: readonly Stream[]) => Promise<StepRecord[]>,
): Promise<StepSummary> {
  const chosen = mainStreams(streams);
  if (chosen.length === 0) throw new UserError('bad-input', `There are no accelerometer samples in ${owner}.`);
  const records = await find(chosen);
  const samples = sumOf(chosen.map((stream) => stream.samples));
  const leftOut = samples - sumOf(records.map((record) => record.samples));
  const others = streams.filter(({ sensor }) => sensor === 'accelerometer').length - chosen.length;
  const notices: string[] = [];
  if (others > 0) {
    notices.push(
      `Steps are counted from one accelerometer for each participant, which left out ${counted(others, 'stream')}.`,
    );
  }
  if (leftOut > 0) {
    notices.push(
      `${leftOut > samples / 2 ? 'Warning: steps' : 'Steps'} could not be counted in ${counted(leftOut, 'sample')} ` +
        `(${formatPercent(leftOut, samples)}). That takes ${MIN_RECORDING_MS / 1000} s with no gap, at ${MIN_RATE_HZ} Hz or more.`,
    );
  }
  const participants = chosen.map(({ participant }, index) => ({ participant, ...totalsOf([records[index]]) }));
  return { ...totalsOf(records), participants, notices };
}
