import { UserError } from '../../core/errors.ts';
import type { StreamSource } from '../../core/motion.ts';
import type { MotionFormat, MotionUnit } from '../../core/motion-options.ts';
import { quoted } from '../../core/wording.ts';
import { type DecimalMark, normaliseNumber } from '../cells/number.ts';
import { isRotation, type Quantity } from '../csv/axis-columns.ts';
import { parseHeader } from '../csv/header.ts';
import type { TableSample } from '../csv/sample.ts';
import { decimalMarkOf, filledCells, findTimeColumns } from '../csv/time-columns.ts';
import { type TableLayout, UnrelatedFileError } from '../input/lay-out.ts';
import { LIMITS } from '../limits.ts';
import { columnList } from '../points/choose-fields.ts';
import { chooseRoles, chooseSensors, type MotionFields, type SensorColumns } from './choose-columns.ts';
import { areRounded, type Clock, type ClockStart, clockOf, givenStarts } from './clock.ts';
import type { MotionOptions } from './options.ts';
import { OWN_TIME } from './own-export.ts';
import { inferScale, type Scale, type SizeEvidence, sizeEvidenceOf } from './scale.ts';

/** All that a thread must know to read one sensor's samples from any block of one file. */
export interface MotionLayout extends TableLayout {
  readonly format: MotionFormat;
  readonly fields: MotionFields & Readonly<Record<'x' | 'y' | 'z', number>>;
  /** Their values are added to those of x, y and z. */
  readonly gravityFields?: readonly number[];
  /** Of every row, if no column names one. The same goes for the source's model and device. */
  readonly participant: string;
  readonly source: StreamSource;
  readonly unit: MotionUnit;
  /** What an option, the format or a header says of the unit and gravity. The rest is inferred from the values. */
  readonly known: Partial<Scale>;
  /** The whole file has shown them. */
  readonly isSettled?: boolean;
  /** The values have the signs of iOS. */
  readonly isInverted: boolean;
  readonly clock: Clock;
  /** Each record ends with a semicolon. */
  readonly hasSemicolons: boolean;
}

/** What a table's name, format and neighbours say about it. Options and headers go before it. */
export interface Origin extends Partial<Omit<StreamSource, 'sensor' | 'hasGravity'>> {
  readonly format: MotionFormat;
  readonly participant: string;
  /** Of columns whose headers do not say. */
  readonly quantity: Quantity;
  /** Of accelerations. */
  readonly unit?: MotionUnit;
  readonly hasGravity?: boolean;
  readonly isInverted?: boolean;
  readonly starts?: readonly ClockStart[];
  readonly hasSemicolons?: boolean;
}

interface Timing {
  readonly time?: number;
  readonly date?: number;
  readonly clock: Clock;
}

export function fieldWithKey({ headers }: TableSample, key: string): number | undefined {
  const field = headers.findIndex((header) => parseHeader(header).fullKey === key);
  return field < 0 ? undefined : field;
}

/** Both count nanoseconds, on most devices from when they started. */
function benchmarkTiming(sample: TableSample, format: MotionFormat, options: MotionOptions): Timing | undefined {
  const time = format === 'hhar' ? fieldWithKey(sample, 'creationtime') : fieldWithKey(sample, 'timestamp');
  if (time === undefined || (format !== 'hhar' && format !== 'wisdm')) return undefined;
  const arrival = fieldWithKey(sample, 'arrivaltime');
  const counter = { kind: 'counter', starts: givenStarts(options), refusesZero: true, isInferred: false } as const;
  // A sample's arrival is timed less well, since the system hands samples over in bursts.
  return arrival !== undefined && areRounded(filledCells(sample, time), 'ns')
    ? { time: arrival, clock: { ...counter, unit: 'ms' } }
    : { time, clock: { ...counter, unit: options.timeUnit ?? 'ns' } };
}

function timingOf(
  sample: TableSample,
  fields: MotionFields,
  decimalMark: DecimalMark,
  origin: Origin,
  options: MotionOptions,
): Timing {
  const isNamed = 'time' in fields;
  if (origin.format === 'modetrail' && !isNamed) {
    const starts = givenStarts(options);
    const clock = { kind: 'counter', unit: 'ms', starts, refusesZero: false, isInferred: false } as const;
    return { time: sample.headers.indexOf(OWN_TIME), clock };
  }
  const fixed = isNamed ? undefined : benchmarkTiming(sample, origin.format, options);
  if (fixed !== undefined) return fixed;
  // Times that count from an unknown moment are no failure here, so any start will do.
  const anyStart = { ...options, start: '2000-01-01T00:00Z' };
  const named = origin.format === 'phyphox' && !isNamed ? { time: 0 } : fields;
  const time = isNamed && fields.time === undefined ? undefined : findTimeColumns(sample, named, decimalMark, anyStart);
  if (time !== undefined) {
    const clock = clockOf(sample, time, { participant: fields.participant, decimalMark }, options);
    const starts = clock.kind === 'counter' && clock.starts.length === 0 ? origin.starts : undefined;
    return { time: time.field, date: time.dateField, clock: starts ? ({ ...clock, starts } as Clock) : clock };
  }
  if (options.rate !== undefined) {
    return { clock: { kind: 'rate', rateHz: options.rate, startMs: givenStarts(options).at(0)?.startMs } };
  }
  throw new UserError(
    'bad-input',
    `it has no time column. ${columnList(sample)} Name it with --column time=HEADER, or give the samples a second with --rate.`,
  );
}

/** An app's export has many sensors, so options that name one sensor's traits do not overrule it. */
function isFromApp({ format }: Origin): boolean {
  return format === 'sensor-logger' || format === 'phyphox';
}

function quantityOf(axes: SensorColumns, origin: Origin, options: MotionOptions): Quantity {
  const isApp = isFromApp(origin);
  const isOtherSensor = origin.quantity === 'gravity' || (origin.quantity === 'other' && axes.quantity === 'unnamed');
  if (isOtherSensor && options.columns?.x === undefined && (isApp || options.sensor === undefined)) {
    throw new UnrelatedFileError('by its name it is of another sensor than an accelerometer or a gyroscope.');
  }
  if (axes.quantity !== 'unnamed') return axes.quantity;
  if (options.sensor !== undefined && (!isApp || origin.quantity === 'unnamed')) {
    return options.sensor === 'gyroscope' ? 'rotation' : 'acceleration';
  }
  const unit = axes.unit ?? options.units;
  return origin.quantity === 'unnamed' && unit !== undefined && isRotation(unit) ? 'rotation' : origin.quantity;
}

function knownScale(
  axes: SensorColumns,
  quantity: Quantity,
  origin: Origin,
  { units, gravity }: MotionOptions,
): Partial<Scale> {
  const isGyroscope = quantity === 'rotation';
  const given = units !== undefined && isRotation(units) === isGyroscope ? units : undefined;
  if (isGyroscope) return { unit: given ?? axes.unit ?? (origin.unit && 'rad/s'), hasGravity: false };
  const told = axes.gravityFields !== undefined || (quantity === 'linear' ? false : origin.hasGravity);
  const asked = gravity && gravity === 'included';
  return { unit: given ?? axes.unit ?? origin.unit, hasGravity: isFromApp(origin) ? (told ?? asked) : (asked ?? told) };
}

function firstSizes(
  { rows }: TableSample,
  { fields, gravityFields }: SensorColumns,
  decimalMark: DecimalMark,
): SizeEvidence {
  const numberAt = (row: readonly string[], field: number | undefined): number =>
    field === undefined ? 0 : Number(normaliseNumber(row[field] ?? '', decimalMark));
  const vectors = rows
    .map((row) => fields.map((field, axis) => numberAt(row, field) + numberAt(row, gravityFields?.[axis])))
    .filter((vector) => vector.every(Number.isFinite));
  return sizeEvidenceOf(
    fields.map((_, axis) => vectors.map((vector) => vector[axis])),
    1,
  );
}

function sensorLayout(
  sample: TableSample,
  roles: MotionFields,
  axes: SensorColumns,
  origin: Origin,
  options: MotionOptions,
): MotionLayout {
  const quantity = quantityOf(axes, origin, options);
  const sensor = quantity === 'rotation' ? 'gyroscope' : 'accelerometer';
  const decimalMark = decimalMarkOf(sample, axes.fields);
  const { clock, time, date } = timingOf(sample, roles, decimalMark, origin, options);
  const known = knownScale(axes, quantity, origin, options);
  const { unit, hasGravity } = inferScale(sensor, known, [firstSizes(sample, axes, decimalMark)]);
  const { headers, delimiter, dataOffset, linesBeforeData } = sample;
  const { format, deviceModel = '', device = '', hasSemicolons = false } = origin;
  const [x, y, z] = axes.fields;
  return {
    dialect: { delimiter, decimalMark: decimalMark.charCodeAt(0), fieldCount: headers.length },
    decimalMark,
    headers,
    dataOffset,
    linesBeforeData,
    format,
    fields: { ...roles, time, date, x, y, z },
    gravityFields: axes.gravityFields,
    participant: options.participant ?? origin.participant,
    source: { sensor, deviceType: options.deviceType ?? origin.deviceType ?? 'phone', deviceModel, device, hasGravity },
    unit,
    known,
    isInverted:
      sensor === 'accelerometer' &&
      (options.signs === undefined ? origin.isInverted === true : options.signs === 'ios'),
    clock,
    hasSemicolons,
  };
}

/** A layout for each sensor of a table. */
export function motionLayoutsOf(sample: TableSample, origin: Origin, options: MotionOptions): MotionLayout[] {
  const roles = chooseRoles(sample, options);
  const layouts = chooseSensors(sample, roles, origin.format, options).map((axes) =>
    sensorLayout(sample, roles, axes, origin, options),
  );
  const { participant } = layouts[0];
  if (roles.participant === undefined && participant.length > LIMITS.participantIdLength) {
    throw new UserError(
      'bad-input',
      `its name ${quoted(participant)} is too long to be the participant's id. Give --participant.`,
    );
  }
  return layouts;
}
