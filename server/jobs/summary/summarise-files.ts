import { MotionSummary } from '../../analysis/motion/summary.ts';
import type { MotionFile } from '../../formats/motion/motion-files.ts';
import type { MotionOptions } from '../../formats/motion/options.ts';
import type { Context } from '../context.ts';
import { finished, type Summary } from '../export/summary-table.ts';
import { type FoundFile, findFiles, type Input, type InputKind, readInputs } from '../import/read-inputs.ts';
import { Spill } from '../import/spill.ts';
import { describeMotion, type MotionReading } from '../motion/import/describe-motion.ts';
import { motionInputs } from '../motion/import/motion-inputs.ts';
import type { SummaryBlock } from './summarise-block.ts';

export interface FileSummary extends Summary {
  readonly reading: MotionReading;
}

/** The summary of files, with nothing stored and no database. Every good row counts, even a repeat. */
export async function summariseFiles(
  context: Context,
  inputs: readonly (Input | FoundFile)[],
  options: MotionOptions,
): Promise<FileSummary> {
  const { threads, home } = context.services;
  const kind: InputKind<MotionFile, SummaryBlock> = {
    ...motionInputs(context, options),
    readBlock: (task): Promise<SummaryBlock> => threads.run('summariseBlock', task),
    // An import warns of recordings whose times mix, which changes no summary.
    review: (): string[] => [],
  };
  threads.start();
  const spill = new Spill(home);
  try {
    const read = await readInputs(context, await findFiles(inputs), kind, spill);
    const summary = new MotionSummary();
    for (const { blocks } of read.files) for (const { groups } of blocks) summary.addGroups(groups);
    return { ...finished(summary), reading: describeMotion(read) };
  } finally {
    await spill.close();
  }
}
