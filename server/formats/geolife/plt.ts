/** GeoLife's trajectories, `USER/Trajectory/*.plt`. After six lines they are CSV already, but for their labels. */
import { resolve, sep } from 'node:path';
import { ByteWriter } from '../byte-writer.ts';
import { IsoTimeReader } from '../cells/iso-time.ts';
import { parseWrittenTime } from '../cells/written-time.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../csv/record.ts';
import { type InputFile, transformed } from '../input/input-file.ts';
import { wholeLines } from '../input/lines.ts';
import { csvCell } from '../input/rows-to-csv.ts';
import { layoutOf, type PointLayout, type ReadOptions } from '../points/layout.ts';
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
  readonly layout: PointLayout;
  readonly labelsName?: string;
}

/** The length of the lines before the points, or undefined for a file that is no trajectory. */
export function preambleLength(start: string): number | undefined {
  return PREAMBLE.exec(start)?.[0].length;
}

const out = new ByteWriter();
const iso = new IsoTimeReader();

/** For a line whose time is spelt in another way, or that has none. */
function writtenTimeMs(line: string): number {
  const [date, clock] = line.split(',').slice(HEADERS.indexOf('date'));
  return parseWrittenTime(`${date} ${clock}`, undefined)?.wallMs ?? Number.NaN;
}

/** Where a line ends, once it is copied to `out`, which must have room. */
function copyLine(lines: Buffer, start: number): number {
  const { bytes } = out;
  const shift = out.length - start;
  let end = start;
  for (const { length } = lines; end < length; end++) {
    const byte = lines[end];
    if (byte <= CARRIAGE_RETURN && (byte === LINE_FEED || byte === CARRIAGE_RETURN)) break;
    bytes[end + shift] = byte;
  }
  out.length = end + shift;
  return end;
}

function appendLabels(lines: Buffer, changes: readonly LabelChange[]): Uint8Array {
  let ending = Buffer.alloc(0);
  let [fromMs, untilMs] = [0, 0];
  for (let start = 0; start < lines.length; ) {
    out.reserve(lines.length - start);
    let end = copyLine(lines, start);
    const next = end + (lines[end] === CARRIAGE_RETURN && lines[end + 1] === LINE_FEED ? 2 : 1);
    while (end > start && lines[end - 1] === SPACE) end--;
    const dateAt = end - DATE_AND_TIME_BYTES;
    const isTimed = dateAt > start && iso.readClock(lines, dateAt + 11, end, IsoTimeReader.dateAt(lines, dateAt));
    const timeMs = isTimed ? iso.wallMs : writtenTimeMs(lines.toString('latin1', start, end));
    if (!(timeMs >= fromMs && timeMs < untilMs)) {
      const index = changeAt(changes, timeMs);
      [fromMs, untilMs] = [changes[index].fromMs, changes[index + 1]?.fromMs ?? Number.POSITIVE_INFINITY];
      ending = Buffer.from(`,${csvCell(changes[index].label)}\n`);
    }
    out.reserve(ending.length);
    for (let at = 0; at < ending.length; at++) out.bytes[out.length + at] = ending[at];
    out.length += ending.length;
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

/** Opens the trajectories of one import. A user's many files share their labels and their layout. */
export class Trajectories {
  private readonly options: ReadOptions;
  private readonly labels = new Map<string, Promise<LabelChange[]>>();
  private readonly layouts = new Map<string, PointLayout>();

  constructor(options: ReadOptions) {
    this.options = options;
  }

  /** `loneParticipant` is for a file that is in no user's folder. */
  async open(file: InputFile, dataOffset: number, loneParticipant: string): Promise<Trajectory> {
    const place = file.path === undefined ? file.name : resolve(file.path).replaceAll(sep, '/');
    const [folder, user] = place.split('/').reverse().slice(1);
    const isInUserFolder = user !== undefined && folder.toLowerCase() === 'trajectory';
    const participant = isInUserFolder ? user.replace(/\.zip$/i, '') : loneParticipant;
    const labels = isInUserFolder ? file.neighbour?.('../labels.txt') : undefined;
    if (labels === undefined) return { file, layout: { ...this.layoutOf(participant, HEADERS), dataOffset } };
    const changes = this.labels.get(labels.name) ?? readLabels(labels);
    this.labels.set(labels.name, changes);
    const layout = this.layoutOf(participant, [...HEADERS, 'label']);
    return { file: labelled(file, dataOffset, await changes), layout, labelsName: labels.name };
  }

  private layoutOf(participant: string, headers: readonly string[]): PointLayout {
    const key = `${headers.length} ${participant}`;
    const form = { delimiter: COMMA, hasHeader: true, dataOffset: 0, linesBeforeData: PREAMBLE_LINES };
    const layout =
      this.layouts.get(key) ?? layoutOf({ ...form, headers, rows: [MODEL_ROW] }, participant, this.options);
    this.layouts.set(key, layout);
    return layout;
  }
}
