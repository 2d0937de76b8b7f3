/**
 * The published features of a stream that comes in parts, label by label. Each part leaves what the next needs, so the
 * rows and their order are those of the whole stream, wherever it was cut.
 */

import { SAMPLE } from '../../core/motion.ts';
import { lowerBound } from '../../core/sorting.ts';
import { cellAt, concatTables, constantText, numbersOf, pickRows, sliceRows, type Table } from '../../core/table.ts';
import { runningFeatures } from './recipes/running-recipe.ts';
import { recordedMs, type WindowSettings, windowFeatures } from './recipes/window-recipe.ts';
import { recordingsOf, samplesOf } from './samples.ts';
import { splitByLabel } from './split-by-label.ts';

type ByLabel<Value> = ReadonlyMap<string | null, Value>;

export interface Part<Rest> {
  /** With the column of labels. */
  readonly features: Table;
  readonly rest: Rest;
}

const NO_ROWS: Table = { rows: 0, columns: new Map() };

/** A copy, which does not keep the rest of the table in memory. */
function rowsFrom(table: Table, start: number): Table {
  return pickRows(
    table,
    Uint32Array.from({ length: table.rows - start }, (_, row) => start + row),
  );
}

/** A variance takes the deviations of ten earlier samples, and the first of those the ten before it. */
const RUNNING_REACH = 20;
const ROW = 'row';

/** The last samples of each label. */
export type RunningRest = ByLabel<Table>;

export function runningPart(samples: Table, before: RunningRest = new Map()): Part<RunningRest> {
  const rest = new Map(before);
  const rowNumbers = new Float64Array(samples.rows).map((_, row) => row);
  const numbered = { rows: samples.rows, columns: new Map(samples.columns).set(ROW, { values: rowNumbers }) };
  const columns = new Map(samples.columns);
  const filled = new Map<string, Float64Array>();
  for (const [label, own] of splitByLabel(numbered)) {
    const joined = concatTables([before.get(label) ?? NO_ROWS, own]);
    const rows = numbersOf(own, ROW);
    const earlier = joined.rows - own.rows;
    for (const [name, { values }] of runningFeatures(samplesOf(joined)).columns) {
      const target = filled.get(name) ?? new Float64Array(samples.rows);
      for (let row = 0; row < rows.length; row++) target[rows[row]] = values[earlier + row];
      filled.set(name, target);
      columns.set(name, { values: target });
    }
    // Rows are summed in pairs, and must pair as in the whole stream to be rounded alike.
    rest.set(label, rowsFrom(joined, Math.max(0, joined.rows - RUNNING_REACH - (joined.rows % 2))));
  }
  return { features: { rows: samples.rows, columns }, rest };
}

interface Recording {
  /** Its windows are counted from here. */
  readonly firstMs: number;
  /** How many of its samples came before `samples`, which begin a window. */
  readonly earlier: number;
  readonly samples: Table;
}

export interface WindowRest {
  /** The recordings that may go on, with the samples of their last windows. */
  readonly open: ByLabel<Recording>;
  /** Finished windows that must wait for an earlier one of another label. */
  readonly waiting: Table;
}

/** The windows of a recording but for its last, unless that is final and whole; and what is left without them. */
function cutRecording(recording: Recording, windowMs: number, isOpen: boolean): { windows: Table; left: Recording } {
  const { firstMs, earlier, samples } = recording;
  const timeMs = numbersOf(samples, SAMPLE.time);
  const spanMs = timeMs[samples.rows - 1] - firstMs;
  const lastWindowMs = Math.floor(spanMs / windowMs) * windowMs;
  let lastWindowRow = samples.rows - 1;
  while (timeMs[lastWindowRow - 1] - firstMs >= lastWindowMs) lastWindowRow--;
  const left = {
    firstMs,
    earlier: earlier + lastWindowRow,
    samples: isOpen ? rowsFrom(samples, lastWindowRow) : NO_ROWS,
  };
  const keepsLast = !isOpen && lastWindowMs + windowMs <= recordedMs(spanMs, earlier + samples.rows);
  if (lastWindowRow === 0 && !keepsLast) return { windows: NO_ROWS, left };

  // A lone sample makes no window, but tells where windows are counted from.
  const origin = { rows: 1, columns: new Map([[SAMPLE.time, { values: Float64Array.of(firstMs) }]]) };
  const counted = earlier > 0 ? concatTables([origin, samples]) : samples;
  const all = windowFeatures(samplesOf(counted), { windowMs, maxGapMs: Number.POSITIVE_INFINITY });
  return {
    windows: keepsLast ? all : sliceRows(all, 0, lowerBound(numbersOf(all, 'start'), timeMs[lastWindowRow])),
    left,
  };
}

function inTimeOrder(windows: Table): Table {
  const startMs = numbersOf(windows, 'start');
  const labelAt = (row: number): string => String(cellAt(windows.columns.get(SAMPLE.label), row) ?? '');
  const rows = new Uint32Array(windows.rows).map((_, row) => row);
  return pickRows(
    windows,
    rows.sort((a, b) => startMs[a] - startMs[b] || (labelAt(a) < labelAt(b) ? -1 : 1)),
  );
}

export function windowPart(
  samples: Table,
  { windowMs, maxGapMs }: Required<WindowSettings>,
  isLast: boolean,
  before: WindowRest = { open: new Map(), waiting: NO_ROWS },
): Part<WindowRest> {
  const nowMs = numbersOf(samples, SAMPLE.time).at(-1) ?? Number.NEGATIVE_INFINITY;
  const added = new Map(splitByLabel(samples));
  const open = new Map<string | null, Recording>();
  const finished = [before.waiting];
  let openFromMs = nowMs;
  for (const label of new Set([...before.open.keys(), ...added.keys()])) {
    const continued = before.open.get(label);
    const joined = concatTables([continued?.samples ?? NO_ROWS, added.get(label) ?? NO_ROWS]);
    let start = 0;
    for (const { timeMs } of recordingsOf(samplesOf(joined), maxGapMs)) {
      const end = start + timeMs.length;
      const isOpen = !isLast && end === joined.rows && nowMs - timeMs[timeMs.length - 1] <= maxGapMs;
      const { firstMs = timeMs[0], earlier = 0 } = (start === 0 ? continued : undefined) ?? {};
      const { windows, left } = cutRecording(
        { firstMs, earlier, samples: sliceRows(joined, start, end) },
        windowMs,
        isOpen,
      );
      if (windows.rows > 0) {
        const columns = new Map(windows.columns);
        if (label !== null) columns.set(SAMPLE.label, constantText(label, windows.rows));
        finished.push({ rows: windows.rows, columns });
      }
      if (isOpen) {
        open.set(label, left);
        openFromMs = Math.min(openFromMs, numbersOf(left.samples, SAMPLE.time)[0]);
      }
      start = end;
    }
  }
  const windows = inTimeOrder(concatTables(finished));
  const ready = isLast ? windows.rows : lowerBound(numbersOf(windows, 'start'), openFromMs);
  return { features: sliceRows(windows, 0, ready), rest: { open, waiting: rowsFrom(windows, ready) } };
}
