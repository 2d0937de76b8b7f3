/** The first pass of an import, for one file. It needs no database. */
import { Lender } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { sumBy } from '../../core/sum.ts';
import { counted, formatCount } from '../../core/wording.ts';
import type { Meter } from '../../formats/byte-reader.ts';
import { BlockCutter } from '../../formats/csv/blocks.ts';
import type { Reject } from '../../formats/csv/read-rows.ts';
import { settleRepeatedHours, undecidedTimesNotice } from '../../formats/csv/time-settling.ts';
import { NO_METER, openReader } from '../../formats/input/input-file.ts';
import type { LaidOutFile } from '../../formats/input/lay-out.ts';
import { LIMITS } from '../../formats/limits.ts';
import type { Context } from '../context.ts';
import type { BlockResult, BlockTask } from './read-block.ts';
import type { Spill, Spilled } from './spill.ts';

/** How one kind of table is read. */
export interface Reading<Layout, Block extends BlockResult> {
  readonly isStrict: boolean;
  /** Hands the block to a thread. */
  readBlock(task: BlockTask<Layout>): Promise<Block>;
  /** The layout to read the file with again, or undefined if this one holds. Throws if the file leaves it open. */
  revise(layout: Layout, evidence: readonly Block['evidence'][]): Layout | undefined;
  notices(layout: Layout, evidence: readonly Block['evidence'][]): string[];
}

/** A block whose buckets and rejects were put aside. */
export type SpilledBlock<Block extends BlockResult> = Omit<Block, 'bytes' | 'rejectBatches'> & {
  readonly buckets: Spilled;
  /** Each reads one batch back. */
  readonly rejectBatches: readonly (() => Reject[])[];
};

export type ReadFile<File extends LaidOutFile = LaidOutFile, Block extends BlockResult = BlockResult> = File & {
  readonly blocks: readonly SpilledBlock<Block>[];
  readonly points: number;
  readonly rejects: number;
  readonly notices: readonly string[];
  /** For each block, the lines whose time is the second pass of a repeated hour. */
  readonly laterLines: readonly ReadonlySet<number>[];
};

const BLOCK_BYTES = 8 << 20;
/** Each participant costs a block about as much as ten points. Where that adds up, larger blocks spread the cost. */
const CROWDED_BLOCK_BYTES = 32 << 20;
const CROWDED_PARTICIPANTS = 10_000;

/** Puts in each reject its line in the file, counted from 1. */
export function withFileLines(
  { layout, blocks }: Pick<ReadFile, 'layout' | 'blocks'>,
  index: number,
  rejects: readonly Reject[],
): Reject[] {
  const firstLine = blocks.slice(0, index).reduce((sum, block) => sum + block.lines, layout.linesBeforeData + 1);
  return rejects.map((reject) => ({ ...reject, line: firstLine + reject.line }));
}

function checkRejects(file: ReadFile, isStrict: boolean): void {
  const { blocks, points, rejects } = file;
  const index = blocks.findIndex((block) => block.firstReject !== undefined);
  if (index < 0 || !(isStrict || rejects > points)) return;
  const [{ line, reason }] = withFileLines(file, index, [blocks[index].firstReject as Reject]);
  if (isStrict) throw new UserError('bad-input', `line ${line} is bad, and --strict is on: ${reason}.`);
  const share =
    points === 0
      ? `none of its ${counted(rejects, 'row')} can`
      : `${formatCount(rejects)} of its ${counted(points + rejects, 'row')} cannot`;
  throw new UserError('bad-input', `${share} be read. The first is line ${line}: ${reason}.`);
}

/** Reads files through the threads, with a fixed number of blocks in memory however many files are open. */
export class FileReader<File extends LaidOutFile, Block extends BlockResult> {
  private readonly context: Context;
  private readonly reading: Reading<File['layout'], Block>;
  private readonly spill: Spill;
  private readonly spaces: Lender<Buffer>;

  constructor(context: Context, reading: Reading<File['layout'], Block>, spill: Spill) {
    this.context = context;
    this.reading = reading;
    this.spill = spill;
    // The system gives these pages only as they are used.
    const makeSpace = (): Buffer => Buffer.from(new SharedArrayBuffer(CROWDED_BLOCK_BYTES + 2 * LIMITS.rowBytes));
    this.spaces = new Lender(context.services.threads.count + 2, makeSpace);
  }

  /** Reads a file, and again whenever the whole of it shows that it was read the wrong way. */
  async read(opened: File, meter: Meter): Promise<ReadFile<File, Block>> {
    const { reading } = this;
    let layout: File['layout'] = opened.layout;
    // Every reading cuts the file at the same places, so that a block's lines keep their numbers.
    const sizes: number[] = [];
    let blocks = await this.readBlocks(opened, layout, sizes, meter);
    const evidence = (): Block['evidence'][] => blocks.map((block) => block.evidence);
    for (let revised = reading.revise(layout, evidence()); revised; revised = reading.revise(layout, evidence())) {
      layout = revised;
      blocks = await this.readBlocks(opened, layout, sizes, NO_METER);
    }

    const repeatedTimes = blocks.flatMap((block, index) =>
      block.evidence.time.repeatedTimes.map((time) => ({ ...time, index })),
    );
    const { later, undecided } = settleRepeatedHours(repeatedTimes);
    const laterLines = blocks.map(() => new Set<number>());
    if (later.length > 0) {
      for (const { index, line } of later) laterLines[index].add(line);
      blocks = await this.readBlocks(opened, layout, sizes, NO_METER, laterLines);
    }

    const notices = [
      ...(opened.notices ?? []),
      ...reading.notices(layout, evidence()),
      ...(undecided > 0 ? [undecidedTimesNotice(undecided)] : []),
    ];
    const file = {
      ...opened,
      layout,
      blocks,
      notices,
      laterLines,
      points: sumBy(blocks, (block) => block.points),
      rejects: sumBy(blocks, (block) => block.rejects),
    };
    checkRejects(file, reading.isStrict);
    return file;
  }

  private async readBlocks(
    { file }: File,
    layout: File['layout'],
    sizes: number[],
    meter: Meter,
    laterLines?: readonly ReadonlySet<number>[],
  ): Promise<SpilledBlock<Block>[]> {
    const { signal } = this.context;
    const reader = await openReader(file, layout.dataOffset, meter);
    const cutter = new BlockCutter(reader, layout.dialect.delimiter);
    const blocks: Promise<SpilledBlock<Block>>[] = [];
    let hasFailed = false;
    let isCrowded = false;
    try {
      while (!cutter.isDone && !hasFailed) {
        signal.throwIfAborted();
        const space = await this.spaces.borrow();
        sizes[blocks.length] ??= isCrowded ? CROWDED_BLOCK_BYTES : BLOCK_BYTES;
        const cut = cutter.next(space, sizes[blocks.length]);
        const task = { layout, index: blocks.length, laterLines: laterLines?.[blocks.length] };
        const block = cut
          .then((bytes) => this.reading.readBlock({ ...task, block: bytes }))
          .finally(() => this.spaces.giveBack(space))
          .then((result) => this.putAside(result));
        blocks.push(block);
        block.then(
          ({ participants }) => {
            isCrowded = participants > CROWDED_PARTICIPANTS;
          },
          () => {
            hasFailed = true;
          },
        );
        await cut;
      }
      return await Promise.all(blocks);
    } finally {
      await Promise.allSettled([...blocks, reader.close()]);
    }
  }

  private async putAside({ bytes, rejectBatches, ...block }: Block): Promise<SpilledBlock<Block>> {
    const readers = rejectBatches.map(async (json) => rejectReader(await this.spill.put(json), json.length));
    return { ...block, rejectBatches: await Promise.all(readers), buckets: await this.spill.put(bytes) };
  }
}

function rejectReader(spilled: Spilled, length: number): () => Reject[] {
  return (): Reject[] => {
    const json = Buffer.allocUnsafe(length);
    spilled(0, length, json);
    return JSON.parse(json.toString());
  };
}
