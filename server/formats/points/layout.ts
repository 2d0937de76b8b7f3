import { createHash } from 'node:crypto';
import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { holdsMotion, namesAxes } from '../csv/axis-columns.ts';
import { fieldNamed, parseHeader } from '../csv/header.ts';
import { sampleTable, type TableSample } from '../csv/sample.ts';
import { endsRecordsWithSemicolons, recordsAsLines } from '../csv/semicolons.ts';
import { decimalMarkOf, findTimeColumns, type TimeOptions } from '../csv/time-columns.ts';
import type { TimeStyle } from '../csv/time-reader.ts';
import { LeftOutError, OtherCommandError, type TableLayout, UnrelatedFileError } from '../input/lay-out.ts';
import { LIMITS } from '../limits.ts';
import { chooseFields, columnList, type NamedColumns, type RoleFields } from './choose-fields.ts';
import { isPointHeader } from './roles.ts';

export type StepCounting = 'total' | 'per-row';

/** What a user can say about how to read files. */
export interface ReadOptions extends TimeOptions {
  readonly columns?: NamedColumns;
  /** The same for the tables of one layout alone, by `layoutId`. These go before `columns`. */
  readonly layoutColumns?: Readonly<Record<string, NamedColumns>>;
  /** Headers of further columns to carry through to the exports. */
  readonly keep?: readonly string[];
  readonly steps?: StepCounting;
  /** The code page of files that are not Unicode. */
  readonly encoding?: string;
  /** Fail at the first bad row. */
  readonly strict?: boolean;
  /** Names of files, and ids of layouts, that are not to be read. */
  readonly leaveOut?: readonly string[];
  /** Is shown each table before its columns get their roles, which may fail. */
  readonly onSample?: (sample: TableSample) => void;
}

/** Tables with the same headers are of one layout. */
export function layoutId(headers: readonly string[]): string {
  return createHash('sha256').update(JSON.stringify(headers)).digest('hex').slice(0, 16);
}

export function namedColumns(headers: readonly string[], { columns = {}, layoutColumns }: ReadOptions): NamedColumns {
  return layoutColumns === undefined ? columns : { ...columns, ...layoutColumns[layoutId(headers)] };
}

/** All that a thread must know to read any block of one file. */
export interface PointLayout extends TableLayout {
  readonly fields: RoleFields & { readonly time: number };
  /** `name` is spelt as the user asked for it, whatever this file's header. */
  readonly kept: readonly { readonly name: string; readonly field: number }[];
  /** Of every row, if no column names one. */
  readonly participant: string;
  readonly time: TimeStyle;
  /** The columns hold each other's coordinate. */
  readonly isSwapped: boolean;
  /** Undefined until the file has shown it; the column is read as a total meanwhile. */
  readonly steps?: StepCounting;
}

function noCoordinates(sample: TableSample, fields: RoleFields): UserError {
  const lacking =
    fields.lat !== undefined ? 'longitude' : fields.lon !== undefined ? 'latitude' : 'latitude and longitude';
  const remedy = sample.hasHeader
    ? '--column lat=HEADER --column lon=HEADER'
    : '--column lat=NUMBER --column lon=NUMBER';
  const message = `it has no coordinates: no column for ${lacking} was found. ${columnList(sample)} Name them with ${remedy}.`;
  const isMeantAsTrack = fields.lat !== undefined || fields.lon !== undefined || isPointHeader(sample.headers);
  return isMeantAsTrack ? new UserError('bad-input', message) : new UnrelatedFileError(message);
}

function forMotion(): UserError {
  return new OtherCommandError(
    'it has no coordinates, but x, y and z. Motion data goes in by "modetrail motion import".',
  );
}

/** Works out a file's layout from its first lines. `participant` is for rows that name none. */
export function detectLayout(head: Buffer, participant: string, options: ReadOptions): PointLayout {
  const { columns = {} } = options;
  const namedHeaders = Object.values(columns).filter((name) => name !== 'none' && !/^\d+$/.test(name));
  const sample = sampleTable(head, (cells) =>
    namedHeaders.length > 0 && cells.length > 1
      ? namedHeaders.every((name) => fieldNamed(cells, name) >= 0)
      : isPointHeader(cells),
  );
  const mayBeWisdm = columns.lat === undefined && !isPointHeader(sample.headers) && endsRecordsWithSemicolons(head);
  if (mayBeWisdm && holdsMotion(sampleTable(recordsAsLines(head).bytes, namesAxes))) throw forMotion();
  return layoutOf(sample, participant, options);
}

/** The roles of the columns as they are read, so with latitude and longitude swapped back. */
export function fieldsAsRead({ fields, isSwapped }: PointLayout): RoleFields {
  return isSwapped ? { ...fields, lat: fields.lon, lon: fields.lat } : fields;
}

/** The roles that can be told in a table whose layout as a whole cannot. */
export function partialFields(sample: TableSample, options: ReadOptions): RoleFields {
  const named = namedColumns(sample.headers, options);
  const namedFields = Object.entries(named).map(([role, name]) => [role, fieldNamed(sample.headers, name)] as const);
  let fields: RoleFields = Object.fromEntries(namedFields.filter(([, field]) => field >= 0));
  try {
    fields = chooseFields(sample, named);
    const time = findTimeColumns(sample, fields, decimalMarkOf(sample, [fields.lat, fields.lon]), {
      start: '2000-01-01T00:00Z',
    });
    return { ...fields, time: time?.field, date: time?.dateField };
  } catch (error) {
    if (error instanceof UserError) return fields;
    throw error;
  }
}

export function layoutOf(sample: TableSample, participant: string, options: ReadOptions): PointLayout {
  const { keep = [] } = options;
  options.onSample?.(sample);
  if (options.leaveOut?.includes(layoutId(sample.headers))) throw new LeftOutError();
  const named = namedColumns(sample.headers, options);
  const fields = chooseFields(sample, named);
  const lacksCoordinates = fields.position === undefined && (fields.lat === undefined || fields.lon === undefined);
  if ((lacksCoordinates || (!sample.hasHeader && named.lat === undefined)) && holdsMotion(sample)) {
    throw forMotion();
  }
  if (lacksCoordinates) throw noCoordinates(sample, fields);
  const decimalMark = decimalMarkOf(sample, [fields.lat, fields.lon]);
  const time = findTimeColumns(sample, fields, decimalMark, options);
  if (time === undefined) {
    throw new UserError('bad-input', `it has no time column. ${columnList(sample)} Name it with --column time=HEADER.`);
  }
  if (fields.participant === undefined && participant.length > LIMITS.participantIdLength) {
    throw new UserError('bad-input', `its name ${quoted(participant)} is too long to be the participant's id.`);
  }
  const { headers, delimiter, dataOffset, linesBeforeData } = sample;
  const countsNewSteps = fields.steps !== undefined && parseHeader(headers[fields.steps]).key === 'newsteps';
  return {
    dialect: { delimiter, decimalMark: decimalMark.charCodeAt(0), fieldCount: headers.length },
    decimalMark,
    headers,
    dataOffset,
    linesBeforeData,
    fields: { ...fields, time: time.field, date: time.dateField },
    kept: keep.map((name) => ({ name, field: fieldNamed(headers, name) })).filter(({ field }) => field >= 0),
    participant,
    time: time.style,
    isSwapped: false,
    steps: options.steps ?? (countsNewSteps ? 'per-row' : undefined),
  };
}
