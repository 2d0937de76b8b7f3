/** Sensor Logger keeps gravity in a file of its own. This joins the two by time, as they are read. */

import { AXES } from '../csv/axis-columns.ts';
import { giveWay } from '../input/give-way.ts';
import { type InputFile, NO_METER, transformed } from '../input/input-file.ts';
import { splitLines, wholeLines } from '../input/lines.ts';
import type { Companion } from './companions.ts';

/** On iOS the two files have the same times. On Android each sensor has its own. */
const MAX_DISTANCE_NS = 1e9;
const BATCH_BYTES = 1 << 16;

interface GravityRow {
  readonly timeNs: number;
  readonly cells: readonly string[];
}

/** Latin-1 passes the bytes of any text through as they are. */
async function* lineBatches(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for await (const piece of bytes) {
      for (let at = 0; at < piece.length; at += BATCH_BYTES) yield piece.subarray(at, at + BATCH_BYTES);
    }
  }
  for await (const lines of wholeLines(pieces())) {
    await giveWay();
    yield splitLines(lines.toString('latin1'));
  }
}

function timeOf(cell: string | undefined): number {
  return Number.parseFloat(cell?.replace('"', '').replace(',', '.') ?? '');
}

async function* gravityBatches({ file, headers, delimiter }: Companion): AsyncGenerator<GravityRow[]> {
  const [time, ...axes] = ['time', ...AXES].map((header) => headers.indexOf(header));
  for await (const lines of lineBatches(file.stream(NO_METER))) {
    yield lines
      .map((line) => line.split(String.fromCharCode(delimiter)))
      .map((cells) => ({ timeNs: timeOf(cells[time]), cells: axes.map((field) => cells[field] ?? '') }))
      .filter(({ timeNs }) => timeNs > 0);
  }
}

/** The accelerations with three more columns: the gravity that is nearest in time. Both files are in time order. */
export function withGravityColumns(accelerations: Companion, gravity: Companion): InputFile {
  const delimiter = String.fromCharCode(accelerations.delimiter);
  const timeField = accelerations.headers.indexOf('time');
  return transformed(accelerations.file, async function* (bytes): AsyncGenerator<Uint8Array> {
    const batches = gravityBatches(gravity);
    let rows: GravityRow[] = [];
    let at = 0;
    let hasMore = true;
    try {
      for await (const lines of lineBatches(bytes)) {
        let text = '';
        for (const line of lines) {
          const timeCell = line.split(delimiter, timeField + 1)[timeField];
          const timeNs = timeOf(timeCell);
          for (;;) {
            while (at + 1 < rows.length && rows[at + 1].timeNs - timeNs <= timeNs - rows[at].timeNs) at++;
            if (at + 1 < rows.length || !hasMore) break;
            const next = await batches.next();
            hasMore = next.done !== true;
            [rows, at] = [[...rows.slice(at), ...(next.value ?? [])], 0];
          }
          const near = Math.abs(rows[at]?.timeNs - timeNs) <= MAX_DISTANCE_NS ? rows[at].cells : ['', '', ''];
          const added = /^\W*(ï»¿)?\W*time\W*$/.test(timeCell ?? '') ? AXES.map((axis) => `gravity ${axis}`) : near;
          text += `${[line, ...added].join(delimiter)}\n`;
        }
        yield Buffer.from(text, 'latin1');
      }
    } finally {
      await batches.return(undefined);
    }
  });
}
