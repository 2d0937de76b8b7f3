/** GeoLife's trajectories, `USER/Trajectory/*.plt`. After six lines they are CSV already, but for their labels. */
import { resolve, sep } from 'node:path';
import { ByteWriter } from '../byte-writer.ts';
import { IsoTimeReader } from '../cells/iso-time.ts';
import { isLineEnd, LINE_FEED } from '../csv/record.ts';
import type { TableSample } from '../csv/sample.ts';
import { type InputFile, transformed } from '../input/input-file.ts';
import { wholeLines } from '../input/lines.ts';
import { csvCell } from '../input/rows-to-csv.ts';
import { changeAt, type LabelChange, readLabels } from './labels.ts';

const PREAMBLE = /^(?:\xef\xbb\xbf)?Geolife trajectory(?:[^\r\n]*(?:\r\n|\r(?!\n)|\n|$)){6}/i;
const PREAMBLE_LINES = 6;
const HEADERS = ['lat', 'lon', 'code', 'altitude_ft', 'days', 'date', 'time_utc'];
/** All files have one form, so this stands in for their first rows: sampling each would take most of an import. */
const MODEL_ROW = ['40.0', '116.3', '0', '100', '39448.5', '2008-01-01', '12:00:00'];
const [COMMA, SPACE] = Buffer.from(', ');
const DATE_AND_TIME_BYTES = 'yyyy-mm-dd,hh:mm:ss'.length;

export interface Trajectory {
  readonly file: InputFile;
  readonly sample: TableSample;
  /** The user's folder, if it is in one. */
  readonly participant?: string;
  readonly labelsName?: string;
}

/** The labels read so far in an import, by the name of their file. */
export type LabelCache = Map<string, Promise<LabelChange[]>>;

/** The length of the lines before the points, or undefined for a file that is no trajectory. */
export function preambleLength(start: string): number | undefined {
  return PREAMBLE.exec(start)?.[0].length;
}

const out = new ByteWriter();
const iso = new IsoTimeReader();

function appendLabels(lines: Buffer, changes: readonly LabelChange[]): Uint8Array {
  let ending = Buffer.alloc(0);
  let [fromMs, untilMs] = [0, 0];
  for (let start = 0; start < lines.length; ) {
    let end = start;
    while (end < lines.length && !isLineEnd(lines[end])) end++;
    const next = end + (lines[end] !== LINE_FEED && lines[end + 1] === LINE_FEED ? 2 : 1);
    while (end > start && lines[end - 1] === SPACE) end--;
    const dateAt = end - DATE_AND_TIME_BYTES;
    const isTimed = dateAt > start && iso.readClock(lines, dateAt + 11, end, IsoTimeReader.dateAt(lines, dateAt));
    const timeMs = isTimed ? iso.wallMs : Number.NEGATIVE_INFINITY;
    if (!(timeMs >= fromMs && timeMs < untilMs)) {
      const index = changeAt(changes, timeMs);
      [fromMs, untilMs] = [changes[index].fromMs, changes[index + 1]?.fromMs ?? Number.POSITIVE_INFINITY];
      ending = Buffer.from(`,${csvCell(changes[index].label)}\n`);
    }
    out.reserve(end - start + ending.length);
    const { bytes } = out;
    let at = out.length;
    for (let from = start; from < end; from++) bytes[at++] = lines[from];
    for (let from = 0; from < ending.length; from++) bytes[at++] = ending[from];
    out.length = at;
    start = next;
  }
  return out.take();
}

function labelled(file: InputFile, dataOffset: number, changes: readonly LabelChange[]): InputFile {
  return transformed(file, async function* (bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let unskipped = dataOffset;
    for await (const lines of wholeLines(bytes)) {
      yield appendLabels(lines.subarray(unskipped), changes);
      unskipped = Math.max(0, unskipped - lines.length);
    }
  });
}

export async function openTrajectory(file: InputFile, dataOffset: number, cache: LabelCache): Promise<Trajectory> {
  const place = file.path === undefined ? file.name : resolve(file.path).replaceAll(sep, '/');
  const participant = /([^/]+?)(?:\.zip)?\/Trajectory\/[^/]+$/i.exec(place.slice(-1000))?.[1];
  const labels = participant === undefined ? undefined : file.neighbour?.('../labels.txt');
  const form = { delimiter: COMMA, hasHeader: true, linesBeforeData: PREAMBLE_LINES };
  if (labels === undefined) {
    return { file, participant, sample: { ...form, headers: HEADERS, rows: [MODEL_ROW], dataOffset } };
  }
  const changes = cache.get(labels.name) ?? readLabels(labels);
  cache.set(labels.name, changes);
  return {
    file: labelled(file, dataOffset, await changes),
    participant,
    sample: { ...form, headers: [...HEADERS, 'label'], rows: [[...MODEL_ROW, 'walk']], dataOffset: 0 },
    labelsName: labels.name,
  };
}
