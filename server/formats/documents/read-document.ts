/** The text formats that hold points and are no tables: GPX, JSON and OwnTracks. */
import { type InputFile, NO_METER } from '../input/input-file.ts';
import { type Batches, type NamedRow, type NamedTable, tableOfRecords } from '../input/rows-to-csv.ts';
import type { Workspace } from '../input/workspace.ts';

type Reading = (bytes: AsyncIterable<Uint8Array>, notices: Set<string>) => Batches<NamedRow>;

interface DocumentFormat {
  /** Of the file's first bytes, past any byte-order mark and white space. */
  readonly start: RegExp;
  /** What those bytes have somewhere if the file may hold points. */
  readonly sign: RegExp;
  readonly refusal: string;
  /** Ways to read it, of which the first that finds a point holds. */
  load(): Promise<Reading[]>;
}

const FORMATS: readonly DocumentFormat[] = [
  {
    start: /^<(\?xml|!--|!doctype|(\w+:)?gpx[\s>]|kml|html)/i,
    sign: /<([\w.-]+:)?gpx[\s>]/,
    refusal: 'it is XML, but not GPX with points',
    async load(): Promise<Reading[]> {
      const { markRows, trackRows } = await import('../gpx/gpx-rows.ts');
      return [trackRows, markRows];
    },
  },
  {
    // After a comment it is still meant as JSON, and gets JSON's error.
    start: /^((\/[/*]|```).*\r?\n){0,9}(\{\s*["}]|\[\s*[{\]])/,
    sign: /"(Feature(Collection)?|features|geometry|locations|latitudeE7|semanticSegments|rawSignals|timelinePath|topCandidate)"/,
    refusal: 'it is JSON, but neither GeoJSON nor a Google location history with points',
    async load(): Promise<Reading[]> {
      const { jsonRows, rawSignalsRows } = await import('../json/json-rows.ts');
      return [jsonRows, rawSignalsRows];
    },
  },
  {
    start: /^\d{4}-\d\d-\d\dT[\d:]{8}Z\t[^\t\r\n]*\t\{/,
    sign: /"(_type|tst)"/,
    refusal: 'it is no OwnTracks file with locations',
    load: async (): Promise<Reading[]> => [(await import('../owntracks/rec-rows.ts')).recRows],
  },
];

export type Document = { readonly table: NamedTable; readonly notices: string[] } | { readonly refusal: string };

function startOf(head: Buffer): string {
  return head.toString(
    'latin1',
    Math.max(
      0,
      head.findIndex((byte) => byte > 32 && byte < 128),
    ),
  );
}

/** Whether a file that starts so is one of these formats, and may hold points. */
export function isPointDocument(head: Buffer): boolean {
  const start = startOf(head);
  return FORMATS.some((format) => format.start.test(start) && format.sign.test(start));
}

/** `head` is the start of `file`, which is in UTF-8. Undefined if it has none of these formats. */
export async function readDocument(file: InputFile, head: Buffer, workspace: Workspace): Promise<Document | undefined> {
  const start = startOf(head);
  const format = FORMATS.find((candidate) => candidate.start.test(start));
  if (format === undefined) return undefined;
  let reason: string | undefined;
  for (const [pass, reading] of (format.sign.test(start) ? await format.load() : []).entries()) {
    const notices = new Set<string>();
    const rows = reading(file.stream(pass === 0 ? workspace.meter : NO_METER), notices);
    const table = await tableOfRecords(file, rows, workspace);
    if (table.headers.length > 0) return { table, notices: [...notices] };
    reason ??= table.firstBadRecord?.reason;
  }
  return {
    refusal: reason === undefined ? `${format.refusal}.` : `it has no point with a time and a position (${reason}).`,
  };
}
