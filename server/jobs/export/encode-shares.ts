import { type RunningRest, runningPart, type WindowRest, windowPart } from '../../analysis/motion/feature-parts.ts';
import type { WindowSettings } from '../../analysis/motion/recipes/window-recipe.ts';
import { MotionSummary, type SensorGroup } from '../../analysis/motion/summary.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { PARTICIPANT } from '../../core/point-columns.ts';
import { sumOf } from '../../core/sum.ts';
import { constantText, numbersOf, type Table } from '../../core/table.ts';
import { ByteWriter } from '../../formats/byte-writer.ts';
import { type FormatName, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import type { OutputColumn } from '../../formats/output/output-format.ts';
import type { EncodedBatch } from './encode-chunks.ts';
import { openShare, type Share } from './open-share.ts';

export interface ShareTask {
  readonly share: Share;
  readonly columns: readonly OutputColumn[];
  readonly format: FormatName;
}

export interface FeatureBatch<Rest> extends EncodedBatch {
  /** For the next share of the stream. */
  readonly rest: Rest;
}

const out = new ByteWriter();

/** Encodes rows with the columns that tell their stream. */
function encode(table: Table, { share: { stream }, columns, format }: ShareTask): EncodedBatch {
  const { rows } = table;
  if (rows === 0) return { rows, rowsLeftOut: 0, pieces: [] };
  const { participant, sensor, deviceType, deviceModel, device, hasGravity } = stream;
  const all = new Map(table.columns).set('hasGravity', { values: new Float64Array(rows).fill(Number(hasGravity)) });
  for (const [name, text] of Object.entries({ [PARTICIPANT]: participant, sensor, deviceType, deviceModel, device })) {
    if (text !== '') all.set(name, constantText(text, rows));
  }
  OUTPUT_FORMATS[format].encodeRows({ rows, columns: all }, columns, out);
  return { rows, rowsLeftOut: 0, pieces: [{ participant, bytes: out.take() }] };
}

export function encodeSamples(task: ShareTask): EncodedBatch {
  return withTemporaryColumns(() => encode(openShare(task.share), task));
}

export function encodeRunningFeatures(task: ShareTask & { readonly rest?: RunningRest }): FeatureBatch<RunningRest> {
  const { features, rest } = runningPart(openShare(task.share), task.rest);
  return { ...encode(features, task), rest };
}

export function encodeWindowFeatures(
  task: ShareTask & { readonly settings: Required<WindowSettings>; readonly rest?: WindowRest },
): FeatureBatch<WindowRest> & { readonly samples: number; readonly samplesInWindows: number } {
  const samples = openShare(task.share);
  const { features, rest } = windowPart(samples, task.settings, task.share.isLast, task.rest);
  const samplesInWindows = sumOf(numbersOf(features, 'samples'));
  return { ...encode(features, task), rest, samples: samples.rows, samplesInWindows };
}

export function summariseShare(share: Share): SensorGroup[] {
  const summary = new MotionSummary();
  for (const chunk of share.chunks)
    withTemporaryColumns(() => summary.addSamples(share.stream, openShare({ ...share, chunks: [chunk] })));
  return summary.groups;
}
