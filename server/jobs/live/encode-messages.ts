import { withTemporaryColumns } from '../../core/column-memory.ts';
import { SAMPLE } from '../../core/motion.ts';
import { POINT } from '../../core/point-columns.ts';
import { type Table, tableOf } from '../../core/table.ts';
import { isPlainNumber } from '../../formats/cells/text.ts';
import type { NewTrack } from '../../formats/chunk/assemble-tracks.ts';
import { toChunks } from '../../formats/chunk/chunking.ts';
import type { Message, SentPoint, SentReject, SentSample } from '../../formats/live/message.ts';
import type { DatasetColumn } from '../../store/datasets.ts';
import type { InboxRow } from '../../store/live-inbox.ts';
import type { StreamSamples } from '../motion/import/encode-samples.ts';
import { SampleBatches } from './sample-batches.ts';

/** Messages, in the forms in which an import stores its files. */
export interface EncodedMessages {
  readonly tracks: readonly NewTrack[];
  readonly columns: readonly DatasetColumn[];
  readonly streamBatches: readonly (readonly StreamSamples[])[];
  readonly rejects: readonly (readonly [participant: string, rejects: readonly SentReject[]])[];
}

const POINT_COLUMNS = [POINT.time, POINT.lat, POINT.lon, POINT.accuracy, POINT.label];
const SAMPLE_COLUMNS = [SAMPLE.time, SAMPLE.x, SAMPLE.y, SAMPLE.z, SAMPLE.label];

function tableOfRows(rows: readonly (SentPoint | SentSample)[], names: readonly string[]): Table {
  const byPlace = tableOf(rows, ['0', '1', '2', '3', '4']);
  return {
    rows: rows.length,
    columns: new Map([...byPlace.columns.values()].map((column, at) => [names[at], column])),
  };
}

function append<Item>(lists: Map<string, Item[]>, key: string, items: readonly Item[] = []): void {
  for (const item of items) if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function optionalColumns(points: readonly SentPoint[]): DatasetColumn[] {
  const labels = points.flatMap(([, , , , label]) => label ?? []);
  return [
    ...(points.some(([, , , accuracyM]) => accuracyM !== null) ? [{ name: POINT.accuracy, isNumeric: true }] : []),
    ...(labels.length > 0 ? [{ name: POINT.label, isNumeric: labels.every(isPlainNumber) }] : []),
  ];
}

export function encodeMessages(rows: readonly InboxRow[]): EncodedMessages {
  const points = new Map<string, SentPoint[]>();
  const rejects = new Map<string, SentReject[]>();
  const batches = new SampleBatches();
  for (const { participant, data } of rows) {
    const message: Message = JSON.parse(data);
    append(points, participant, message.points);
    append(rejects, participant, message.rejects);
    for (const { source, samples } of message.streams ?? []) batches.add({ participant, source }, samples);
  }
  return {
    tracks: Array.from(points, ([participant, sent]) => ({
      participant,
      hasSteps: false,
      chunks: withTemporaryColumns(() => toChunks(tableOfRows(sent, POINT_COLUMNS))),
    })),
    columns: optionalColumns([...points.values()].flat()),
    streamBatches: batches.all.map((batch) =>
      Array.from(batch.values(), ({ name, samples }) => ({ ...name, samples: tableOfRows(samples, SAMPLE_COLUMNS) })),
    ),
    rejects: [...rejects],
  };
}
