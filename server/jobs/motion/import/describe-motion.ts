import type { StreamSource } from '../../../core/motion.ts';
import {
  type Inferable,
  MOTION_ROLES,
  type MotionFormat,
  type MotionRole,
  type MotionUnit,
  type TimeUnit,
} from '../../../core/motion-options.ts';
import { hasDates, rateOf } from '../../../formats/motion/settle-motion.ts';
import type { ReadInputs } from '../../import/read-inputs.ts';
import { type ReadingSummary, summariseReading } from '../../import/summary.ts';
import type { ReadMotionFile } from './motion-inputs.ts';

/** How one sensor was read, in the files that are alike in this. */
export interface MotionLayoutSummary extends Pick<StreamSource, 'sensor' | 'deviceType' | 'hasGravity'> {
  readonly files: number;
  readonly firstFile: string;
  readonly format: MotionFormat;
  /** With no `participant`, that comes from an option, or from the name of the file or its folder. */
  readonly columns: Partial<Record<MotionRole, string>>;
  /** As the files have them. */
  readonly units: MotionUnit;
  /** Gravity stood in other columns or in another file. */
  readonly isGravityAdded: boolean;
  readonly signs: 'android' | 'ios';
  /** Null for written times, and for files with none. */
  readonly timeUnit: TimeUnit | null;
  /** False if the times count from an unknown moment. */
  readonly hasDates: boolean;
  /** The usual number of samples a second. Null if no stream has two times. */
  readonly rateHz: number | null;
  /** What neither an option nor the files named, and their values showed. */
  readonly inferred: readonly Inferable[];
}

export type MotionReading = ReadingSummary<MotionLayoutSummary>;

function describeLayout({
  layout,
  blocks,
}: ReadMotionFile): Omit<MotionLayoutSummary, 'files' | 'firstFile' | 'rateHz'> {
  const { format, fields, headers, source, clock, known } = layout;
  const isInferred = {
    units: known.unit === undefined,
    gravity: known.hasGravity === undefined,
    timeUnit: clock.kind === 'counter' && clock.isInferred,
  };
  return {
    format,
    columns: Object.fromEntries(
      MOTION_ROLES.flatMap((role) => (fields[role] === undefined ? [] : [[role, headers[fields[role]]]])),
    ),
    sensor: source.sensor,
    deviceType: source.deviceType,
    units: layout.unit,
    hasGravity: source.hasGravity,
    isGravityAdded: layout.gravityFields !== undefined,
    signs: layout.isInverted ? 'ios' : 'android',
    timeUnit: 'unit' in clock ? clock.unit : null,
    hasDates: hasDates(blocks.map(({ evidence }) => evidence)),
    inferred: (Object.keys(isInferred) as Inferable[]).filter((name) => isInferred[name]),
  };
}

/** Files whose rates differ by less than about this factor are reported together. */
const RATE_BAND = 1.25;

function rateOfFile({ blocks }: ReadMotionFile): number | undefined {
  return rateOf(blocks.map(({ evidence }) => evidence));
}

/** The files that are read alike, and have about one rate. */
export function groupAlike(files: readonly ReadMotionFile[]): ReadMotionFile[][] {
  const groupsOfKey = new Map<string, { readonly rateHz: number; readonly files: ReadMotionFile[] }[]>();
  for (const file of files) {
    const key = JSON.stringify(describeLayout(file));
    const rateHz = rateOfFile(file) ?? 1;
    const groups = groupsOfKey.get(key) ?? [];
    const group = groups.find((other) => Math.max(other.rateHz / rateHz, rateHz / other.rateHz) < RATE_BAND);
    if (!group?.files.push(file)) groups.push({ rateHz, files: [file] });
    groupsOfKey.set(key, groups);
  }
  return [...groupsOfKey.values()].flat().map((group) => group.files);
}

export function summariseLayout(files: readonly ReadMotionFile[]): MotionLayoutSummary {
  const [first] = files;
  return {
    files: files.length,
    firstFile: first.file.name,
    ...describeLayout(first),
    rateHz: rateOfFile(first) ?? null,
  };
}

/** A row with two sensors counts once for each. */
export function describeMotion(read: ReadInputs<ReadMotionFile>): MotionReading {
  const files = new Set(read.files.map(({ file }) => file)).size;
  return { ...summariseReading(read, groupAlike(read.files).map(summariseLayout)), files };
}
