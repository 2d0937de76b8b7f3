/**
 * One request of a phone, in the same form whatever its protocol. The inbox holds it as JSON, and may hold it across an
 * upgrade, so this is a stored format.
 */
import type { StreamSource } from '../../core/motion.ts';
import { LIMITS } from '../limits.ts';
import { BadValue } from './values.ts';

export type SentPoint = readonly [
  timeMs: number,
  lat: number | null,
  lon: number | null,
  accuracyM: number | null,
  label?: string | null,
];
export type SentSample = readonly [timeMs: number, x: number, y: number, z: number, label?: string | null];

export interface SentStream {
  readonly source: StreamSource;
  readonly samples: readonly SentSample[];
}

export interface SentReject {
  readonly reason: string;
  readonly text: string;
}

export interface Message {
  readonly points?: readonly SentPoint[];
  readonly streams?: readonly SentStream[];
  readonly rejects?: readonly SentReject[];
}

export function isEmpty({ points, streams, rejects }: Message): boolean {
  return !points?.length && !streams?.length && !rejects?.length;
}

/** The samples of a phone's sensor, as a list that is empty if there are none. */
export function phoneStream(
  sensor: StreamSource['sensor'],
  device: string,
  samples: readonly SentSample[],
  hasGravity: boolean = sensor === 'accelerometer',
): SentStream[] {
  if (samples.length === 0) return [];
  return [{ source: { sensor, deviceType: 'phone', deviceModel: '', device, hasGravity }, samples }];
}

/** Reads each record, and adds those with a bad value to `rejects`. */
export function readEach<Record, Row>(
  records: readonly Record[],
  rejects: SentReject[],
  read: (record: Record) => Row,
): Row[] {
  const rows: Row[] = [];
  for (const record of records) {
    try {
      rows.push(read(record));
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      rejects.push({ reason: error.reason, text: textOf(record) });
    }
  }
  return rows;
}

function textOf(record: unknown): string {
  try {
    return JSON.stringify(record).slice(0, LIMITS.rejectTextLength);
  } catch {
    // JSON can be read to any depth, but not written.
    return '';
  }
}
