/** GeoLife's labels.txt: on each line a start, an end and a mode, in UTC. */
import { UserError } from '../../core/errors.ts';
import { SECOND_MS } from '../../core/time-zone.ts';
import { quoted } from '../../core/wording.ts';
import { decodeText } from '../cells/text.ts';
import { parseWrittenTime } from '../cells/written-time.ts';
import { aboutFile, HEAD_BYTES, type InputFile, NO_METER, readHead } from '../input/input-file.ts';
import { splitLines, wholeLines } from '../input/lines.ts';
import { asUtf8 } from '../input/text-encoding.ts';
import { LIMITS, overLimit } from '../limits.ts';

export const LABELS_HEADER = /^\W*Start Time\tEnd Time\tTransportation Mode/i;

interface Interval {
  readonly startMs: number;
  /** Just past its last second. */
  readonly endMs: number;
  readonly label: string;
}

/** From `fromMs` to the next change, points have `label`, which is empty between intervals. */
export interface LabelChange {
  readonly fromMs: number;
  readonly label: string;
}

function intervalOf(line: string, lineNumber: number): Interval {
  const [start, end = '', label = ''] = line.split('\t').map((cell) => cell.trim());
  const [startMs, lastMs] = [start, end].map((text) => parseWrittenTime(text, undefined)?.wallMs ?? Number.NaN);
  if (startMs <= lastMs && label !== '') return { startMs, endMs: lastMs + SECOND_MS, label };
  throw new UserError('bad-input', `line ${lineNumber} is not a start, a later end and a mode: ${quoted(line)}.`);
}

/** Where intervals overlap, the one that began last holds. */
function changesOf(intervals: Interval[]): LabelChange[] {
  intervals.sort((a, b) => a.startMs - b.startMs);
  const moments = new Float64Array(intervals.flatMap(({ startMs, endMs }) => [startMs, endMs])).sort();
  const begun: Interval[] = [];
  let next = 0;
  return Array.from([Number.NEGATIVE_INFINITY, ...new Set(moments)], (fromMs) => {
    while (next < intervals.length && intervals[next].startMs <= fromMs) begun.push(intervals[next++]);
    while (begun.length > 0 && begun[begun.length - 1].endMs <= fromMs) begun.pop();
    return { fromMs, label: begun.at(-1)?.label ?? '' };
  });
}

export async function readLabels(file: InputFile): Promise<LabelChange[]> {
  const intervals: Interval[] = [];
  let lineNumber = 0;
  let size = 0;
  try {
    const text = asUtf8(file, await readHead(file, HEAD_BYTES), undefined);
    for await (const lines of wholeLines(text.stream(NO_METER))) {
      size += lines.length;
      if (size > LIMITS.labelsBytes) throw overLimit('it is longer', LIMITS.labelsBytes, 'bytes');
      for (const line of splitLines(decodeText(lines))) {
        lineNumber++;
        if (line.trim() !== '' && !LABELS_HEADER.test(line)) intervals.push(intervalOf(line, lineNumber));
      }
    }
  } catch (error) {
    throw aboutFile(file.name, error);
  }
  return changesOf(intervals);
}

/** The index of the change that holds at a time. */
export function changeAt(changes: readonly LabelChange[], timeMs: number): number {
  let low = 0;
  for (let high = changes.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (changes[middle].fromMs <= timeMs) low = middle;
    else high = middle;
  }
  return low;
}
