/** A quick look at the starts of an upload's files, as motion data. It needs no database. */
import { posix } from 'node:path';
import { UserError } from '../../../core/errors.ts';
import { SAMPLE } from '../../../core/motion.ts';
import { PARTICIPANT } from '../../../core/point-columns.ts';
import { cellAt, numbersOf } from '../../../core/table.ts';
import { NO_METER } from '../../../formats/input/input-file.ts';
import type { Content } from '../../../formats/input/unpack.ts';
import type { MotionFile } from '../../../formats/motion/motion-files.ts';
import type { MotionOptions } from '../../../formats/motion/options.ts';
import { readSamples } from '../../../formats/motion/read-samples.ts';
import type { Context } from '../../context.ts';
import { firstBlockOf } from '../../import/preview.ts';
import { blockAsFile, firstRejectsOf, type Problem, SHOWN_ROWS } from '../../import/preview-layout.ts';
import { contentsOf, MAX_OPENED_FILES, type UploadPreview } from '../../import/preview-upload.ts';
import { FileReader } from '../../import/read-file.ts';
import { mayPassOver } from '../../import/read-inputs.ts';
import { Spill } from '../../import/spill.ts';
import { withUploadedFiles } from '../../import/staging.ts';
import { groupAlike, type MotionLayoutSummary, summariseLayout } from './describe-motion.ts';
import type { MotionBlock } from './encode-samples.ts';
import { type MotionInputs, motionInputs, type ReadMotionFile } from './motion-inputs.ts';

interface ShownSample {
  readonly participant: string;
  readonly timeMs: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly label: string | null;
}

interface MotionLayoutPreview extends MotionLayoutSummary {
  readonly headers: readonly string[];
  readonly samples: readonly ShownSample[];
  readonly rejects: readonly { readonly line: number; readonly reason: string }[];
  readonly notices: readonly string[];
}

export interface MotionPreview extends Omit<UploadPreview, 'layouts'> {
  readonly layouts: readonly MotionLayoutPreview[];
}

async function previewLayout(files: readonly ReadMotionFile[]): Promise<MotionLayoutPreview> {
  const [first] = files;
  const { table } = readSamples((await firstBlockOf(first)).block, first.layout, { laterLines: first.laterLines[0] });
  const [timeMs, x, y, z] = [SAMPLE.time, SAMPLE.x, SAMPLE.y, SAMPLE.z].map((name) => numbersOf(table, name));
  const samples = Array.from({ length: Math.min(table.rows, SHOWN_ROWS) }, (_, row) => ({
    participant: cellAt(table.columns.get(PARTICIPANT), row) as string,
    timeMs: timeMs[row],
    x: x[row],
    y: y[row],
    z: z[row],
    label: cellAt(table.columns.get(SAMPLE.label), row) as string | null,
  }));
  return {
    ...summariseLayout(files),
    headers: first.layout.headers,
    samples,
    rejects: firstRejectsOf(first),
    notices: first.notices,
  };
}

/** Reads the start of each sensor as an import would read a file that ended there. */
async function readStarts(
  content: Content,
  inputs: MotionInputs,
  reader: FileReader<MotionFile, MotionBlock>,
): Promise<ReadMotionFile[] | Problem> {
  let isWhole = true;
  try {
    const files: ReadMotionFile[] = [];
    for (const opened of await inputs.open(content)) {
      const start = await firstBlockOf(opened);
      isWhole = start.isWhole;
      files.push(await reader.read(blockAsFile(opened, start.block), NO_METER));
    }
    return files;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const { message } = error;
    const outcome = mayPassOver(error, content, inputs.isStrict) ? 'passed-over' : isWhole ? 'fails' : 'may-fail';
    return { file: content.file.name, message, outcome };
  }
}

/** What is wrong with the files or the options is part of the answer. */
export function previewMotionUpload(context: Context, upload: string, options: MotionOptions): Promise<MotionPreview> {
  return withUploadedFiles(upload, async (found) => {
    const spill = new Spill(context.services.home);
    const files: ReadMotionFile[] = [];
    const problems: UploadPreview['problems'][number][] = [];
    let filesSeen = 0;
    let isComplete = true;
    try {
      try {
        const inputs = motionInputs(context, options);
        const reader = new FileReader<MotionFile, MotionBlock>(context, inputs, spill);
        for await (const content of contentsOf(found, context, spill)) {
          isComplete = filesSeen < MAX_OPENED_FILES;
          if (!isComplete) break;
          filesSeen++;
          const read = await readStarts(content, inputs, reader);
          if (Array.isArray(read)) files.push(...read);
          else problems.push(read);
        }
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        problems.push({ message: error.message, outcome: 'fails' });
        isComplete = false;
      }
      const companions = new Set(files.flatMap((file) => file.companions ?? []));
      return {
        layouts: await Promise.all(groupAlike(files).map(previewLayout)),
        problems: problems.filter(
          ({ file = '', outcome }) => outcome !== 'passed-over' || !companions.has(posix.normalize(file)),
        ),
        filesSeen,
        isComplete,
      };
    } finally {
      await spill.close();
    }
  });
}
