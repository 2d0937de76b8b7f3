/** What the first pass of an import does that is particular to motion data. */
import { UserError } from '../../../core/errors.ts';
import { MAX_RATE_HZ, MIN_RATE_HZ } from '../../../core/motion-options.ts';
import { formatCount, listed } from '../../../core/wording.ts';
import { LIMITS } from '../../../formats/limits.ts';
import { type MotionFile, openMotionFiles } from '../../../formats/motion/motion-files.ts';
import type { MotionOptions } from '../../../formats/motion/options.ts';
import { hasDates, motionNotices, reviseMotionLayout } from '../../../formats/motion/settle-motion.ts';
import { streamKey } from '../../../formats/motion/stream-parts.ts';
import type { Context } from '../../context.ts';
import { checkReadOptions } from '../../import/import.ts';
import type { ReadFile } from '../../import/read-file.ts';
import type { InputKind } from '../../import/read-inputs.ts';
import type { MotionBlock } from './encode-samples.ts';

export type MotionInputs = InputKind<MotionFile, MotionBlock>;
export type ReadMotionFile = ReadFile<MotionFile, MotionBlock>;

function checkMotionOptions({ timezone, start, dateOrder, encoding, rate, participant }: MotionOptions): void {
  checkReadOptions({ timezone, start, dateOrder, encoding });
  if (rate !== undefined && !(rate >= MIN_RATE_HZ && rate <= MAX_RATE_HZ)) {
    throw new UserError('usage', `--rate must be from ${MIN_RATE_HZ} to ${formatCount(MAX_RATE_HZ)} samples a second.`);
  }
  if (participant !== undefined && (participant.trim() === '' || participant.length > LIMITS.participantIdLength)) {
    throw new UserError('usage', `--participant must have 1 to ${LIMITS.participantIdLength} characters.`);
  }
}

/** Recordings that each count from their own start would be shuffled into each other. */
function mixedRecordingNotices(files: readonly ReadMotionFile[]): string[] {
  const spans = files.flatMap(({ file, layout, blocks, fingerprint }) => {
    const evidence = blocks.map((block) => block.evidence);
    if (layout.fields.participant !== undefined || (hasDates(evidence) && layout.clock.kind !== 'rate')) return [];
    const firstMs = Math.min(...evidence.map(({ pace }) => pace.firstMs));
    const lastMs = Math.max(...evidence.map(({ pace }) => pace.lastMs));
    return { name: file.name, stream: streamKey(layout), fingerprint, firstMs, lastMs };
  });
  const latest = new Map<string, (typeof spans)[number]>();
  const mixed = new Set<string>();
  for (const span of spans.sort((a, b) => a.firstMs - b.firstMs)) {
    const before = latest.get(span.stream);
    if (before !== undefined && before.lastMs > span.firstMs && before.fingerprint !== span.fingerprint)
      mixed.add(before.name).add(span.name);
    if (before === undefined || span.lastMs > before.lastMs) latest.set(span.stream, span);
  }
  if (mixed.size === 0) return [];
  return [
    `Warning: ${listed([...mixed])} are of one participant and count from an unknown moment, so their samples are now mixed. ` +
      'If they are different recordings, import each with a --start or --participant of its own.',
  ];
}

export function motionInputs({ services }: Context, options: MotionOptions): MotionInputs {
  checkMotionOptions(options);
  return {
    subject: 'accelerometer or gyroscope',
    isStrict: options.strict === true,
    open: (content): Promise<MotionFile[]> => openMotionFiles(content, options),
    companionsOf: ({ companions = [] }): readonly string[] => companions,
    readBlock: (task): Promise<MotionBlock> => services.threads.run('readMotionBlock', task),
    revise: reviseMotionLayout,
    notices: (layout, evidence): string[] => motionNotices(layout, evidence, options),
    review: mixedRecordingNotices,
  };
}
