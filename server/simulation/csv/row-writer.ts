import { DAY_S, FIRST_MIDNIGHT_EPOCH_S, isoWeek, weekdayNumber } from '../calendar.ts';
import { type CohortOptions, FIRST_PARTICIPANT_ID } from '../cohort.ts';
import { TRUE_MODES } from '../movement/itinerary.ts';
import { mix, STREAM } from '../random.ts';
import { writeAmbient } from './ambient.ts';
import { COMMA, writeDecimal, writeDigits, writeInteger, writeText } from './ascii.ts';
import {
  ACCURACY_M,
  DAY,
  LAT_MICRODEGREES,
  LON_MICRODEGREES,
  MODE,
  PARTICIPANT,
  RECORD_LENGTH,
  SECOND_OF_DAY,
  STEPS,
} from './records.ts';

const COLUMNS =
  'nid,timestamp,lat,lon,steps,hum,irtemp,light,noise,press,temp,mode,cmode,acc,ts_week,ts_weekday,period,week_day,id_week_day';
const MAX_ROW_BYTES = 160;
const UNDERSCORE = 95;

function writeEpochS(bytes: Uint8Array, start: number, epochS: number): number {
  // In two parts, since times after 2038 exceed 31 bits. The second part overwrites the first one's comma.
  const high = Math.floor(epochS / 1e5);
  const end = writeDigits(bytes, writeInteger(bytes, start, high, COMMA) - 1, epochS - high * 1e5, 5);
  bytes[end] = COMMA;
  return end + 1;
}

/** Turns records into lines of the sensor layout. */
export class RowWriter {
  readonly header: Uint8Array;
  private readonly sensorKey: number;
  private readonly endingByMode: readonly string[];
  /** Filled as days come up; 0 means not yet known. */
  private readonly weekByDay: Uint8Array;

  constructor({ seed, days, withLabel }: CohortOptions) {
    this.header = new TextEncoder().encode(withLabel ? `${COLUMNS},label\n` : `${COLUMNS}\n`);
    this.sensorKey = mix(STREAM.sensors, seed);
    this.endingByMode = TRUE_MODES.map((mode) => (withLabel ? `,${mode === 'stay' ? '' : mode}\n` : '\n'));
    this.weekByDay = new Uint8Array(days);
  }

  /** The room that is certain to hold these records' lines. */
  maxBytes(records: Int32Array): number {
    return (records.length / RECORD_LENGTH) * MAX_ROW_BYTES;
  }

  /** Returns the offset after the last line. */
  write(bytes: Uint8Array, start: number, records: Int32Array): number {
    let at = start;
    for (let record = 0; record < records.length; record += RECORD_LENGTH) {
      const id = FIRST_PARTICIPANT_ID + records[record + PARTICIPANT];
      const day = records[record + DAY];
      const second = records[record + SECOND_OF_DAY];
      const mode = records[record + MODE];
      at = writeInteger(bytes, at, id, COMMA);
      at = writeEpochS(bytes, at, FIRST_MIDNIGHT_EPOCH_S + day * DAY_S + second);
      if (records[record + LAT_MICRODEGREES] === 0) at = writeText(bytes, at, ',,');
      else {
        at = writeDecimal(bytes, at, records[record + LAT_MICRODEGREES], 6);
        at = writeDecimal(bytes, at, records[record + LON_MICRODEGREES], 6);
      }
      at = writeInteger(bytes, at, records[record + STEPS], COMMA);
      at = writeAmbient(bytes, at, mix(mix(this.sensorKey, id), day), second, mode);
      at = writeInteger(bytes, at, records[record + ACCURACY_M], COMMA);
      at = this.writeCalendar(bytes, at, id, day, second);
      at = writeText(bytes, at, this.endingByMode[mode]);
    }
    return at;
  }

  /** Writes `ts_week,ts_weekday,period,week_day,id_week_day`, as in `28,2,am,28_2,500001_28_2`. */
  private writeCalendar(bytes: Uint8Array, start: number, id: number, day: number, second: number): number {
    this.weekByDay[day] ||= isoWeek(day);
    const week = this.weekByDay[day];
    const weekday = weekdayNumber(day);
    let at = writeInteger(bytes, writeInteger(bytes, start, week, COMMA), weekday, COMMA);
    at = writeText(bytes, at, second < DAY_S / 2 ? 'am,' : 'pm,');
    at = writeInteger(bytes, writeInteger(bytes, at, week, UNDERSCORE), weekday, COMMA);
    at = writeInteger(bytes, writeInteger(bytes, at, id, UNDERSCORE), week, UNDERSCORE);
    return writeDigits(bytes, at, weekday, 1);
  }
}
