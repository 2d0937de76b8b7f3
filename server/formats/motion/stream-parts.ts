/**
 * An import deals samples into buckets as it does points, but by part of a stream in place of participant. One phone
 * can record gigabytes, and the second pass holds a whole bucket in memory.
 */
import type { Chunk } from '../../core/chunk.ts';
import { allocateValues } from '../../core/column-memory.ts';
import { SAMPLE, type StreamSource } from '../../core/motion.ts';
import { PARTICIPANT } from '../../core/point-columns.ts';
import { type Column, Dictionary, numbersOf, type Table } from '../../core/table.ts';
import { HOUR_MS } from '../../core/time-zone.ts';
import { SOURCE_COLUMN } from './own-export.ts';
import { DEVICE, DEVICE_MODEL } from './read-samples.ts';

export interface StreamName {
  readonly participant: string;
  readonly source: StreamSource;
}

/** Chunks of one stream in time order. */
export interface StreamChunks extends StreamName {
  readonly chunks: readonly Chunk[];
}

/** A part is a stream's samples in one such period. No stored chunk reaches over a period's end. */
const PERIOD_MS = HOUR_MS;

export function periodStartMs(timeMs: number): number {
  return Math.floor(timeMs / PERIOD_MS) * PERIOD_MS;
}

function fieldsOf({ participant, source }: StreamName): (string | boolean)[] {
  return [participant, source.sensor, source.deviceType, source.deviceModel, source.device, source.hasGravity];
}

export function streamKey(name: StreamName): string {
  return JSON.stringify(fieldsOf(name));
}

export function streamOfPart(key: string): StreamName {
  const [participant, sensor, deviceType, deviceModel, device, hasGravity] = JSON.parse(key);
  return { participant, source: { sensor, deviceType, deviceModel, device, hasGravity } };
}

/** The first row after `first` with another value. */
function runEnd(values: Float64Array, first: number): number {
  const value = values[first];
  let row = first + 1;
  while (row < values.length && values[row] === value) row++;
  return row;
}

/** The first row after `first` in another period. */
function periodEnd(timeMs: Float64Array, first: number): number {
  const startMs = periodStartMs(timeMs[first]);
  let row = first + 1;
  while (row < timeMs.length && timeMs[row] >= startMs && timeMs[row] < startMs + PERIOD_MS) row++;
  return row;
}

/** The samples with the keys of their parts in the participant's column. `usual` holds where no column says otherwise. */
export function keyedByPart(table: Table, usual: StreamName): Table {
  const timeMs = numbersOf(table, SAMPLE.time);
  const unnamed = allocateValues(table.rows).fill(0);
  const named = (name: string, text: string): Column => table.columns.get(name) ?? { values: unnamed, texts: [text] };
  const names = [
    named(PARTICIPANT, usual.participant),
    named(DEVICE_MODEL, usual.source.deviceModel),
    named(DEVICE, usual.source.device),
    named(SOURCE_COLUMN.sensor, usual.source.sensor),
    named(SOURCE_COLUMN.deviceType, usual.source.deviceType),
    named(SOURCE_COLUMN.hasGravity, usual.source.hasGravity ? '1' : '0'),
  ];
  const keys = new Dictionary();
  const partOfCodes = new Map<string, number>();
  const partAt = (row: number): number => {
    const codes = names.reduce((all, { values }) => `${all} ${values[row]}`, String(periodStartMs(timeMs[row])));
    let part = partOfCodes.get(codes);
    if (part === undefined) {
      const [participant, deviceModel, device, sensor, deviceType, gravity] = names.map(
        ({ values, texts = [] }) => texts[values[row]],
      );
      const hasGravity = sensor === 'accelerometer' && gravity === '1';
      const stream = fieldsOf({
        participant,
        source: { sensor, deviceType, deviceModel, device, hasGravity } as StreamSource,
      });
      part = keys.indexOf(JSON.stringify([...stream, periodStartMs(timeMs[row])]));
      partOfCodes.set(codes, part);
    }
    return part;
  };
  const parts = allocateValues(table.rows);
  // Where each column next changes, so that none is searched twice.
  const ends = names.map(() => 0);
  for (let row = 0, timeEnd = 0; row < table.rows; ) {
    if (timeEnd === row) timeEnd = periodEnd(timeMs, row);
    let end = timeEnd;
    for (let column = 0; column < ends.length; column++) {
      const { values } = names[column];
      if (ends[column] === row) ends[column] = values === unnamed ? table.rows : runEnd(values, row);
      end = Math.min(end, ends[column]);
    }
    parts.fill(partAt(row), row, end);
    row = end;
  }
  const columns = new Map([...table.columns].filter(([name]) => name in SAMPLE));
  return { rows: table.rows, columns: columns.set(PARTICIPANT, { values: parts, texts: keys.texts }) };
}
