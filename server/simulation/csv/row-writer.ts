import { mix, STREAM } from '../../core/random.ts';
import { DAY_S, FIRST_MIDNIGHT_EPOCH_S, isoWeek, weekdayNumber } from '../calendar.ts';
import { type CohortOptions, FIRST_PARTICIPANT_ID } from '../cohort.ts';
import { TRUE_MODES } from '../movement/itinerary.ts';
import { writeAmbient } from './ambient.ts';
import { COMMA, writeDegrees, writeInteger, writePadded, writeShort, writeText } from './ascii.ts';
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
    const out = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = start;
    for (let record = 0; record < records.length; record += RECORD_LENGTH) {
      const id = FIRST_PARTICIPANT_ID + records[record + PARTICIPANT];
      const day = records[record + DAY];
      const second = records[record + SECOND_OF_DAY];
      const mode = records[record + MODE];
      at = writeInteger(out, at, id, COMMA);
      at = writeInteger(out, at, FIRST_MIDNIGHT_EPOCH_S + day * DAY_S + second, COMMA);
      if (records[record + LAT_MICRODEGREES] === 0) at = writeText(out, at, ',,');
      else {
        at = writeDegrees(out, at, records[record + LAT_MICRODEGREES]);
        at = writeDegrees(out, at, records[record + LON_MICRODEGREES]);
      }
      at = writeInteger(out, at, records[record + STEPS], COMMA);
      at = writeAmbient(out, at, mix(mix(this.sensorKey, id), day), second, mode);
      at = writeShort(out, at, records[record + ACCURACY_M], COMMA);
      at = this.writeCalendar(out, at, id, day, second);
      at = writeText(out, at, this.endingByMode[mode]);
    }
    return at;
  }

  /** Writes `ts_week,ts_weekday,period,week_day,id_week_day`, as in `28,2,am,28_2,500001_28_2`. */
  private writeCalendar(out: DataView, start: number, id: number, day: number, second: number): number {
    this.weekByDay[day] ||= isoWeek(day);
    const week = this.weekByDay[day];
    const weekday = weekdayNumber(day);
    let at = writePadded(out, writeShort(out, start, week, COMMA), weekday, 1, COMMA);
    at = writeText(out, at, second < DAY_S / 2 ? 'am,' : 'pm,');
    at = writePadded(out, writeShort(out, at, week, UNDERSCORE), weekday, 1, COMMA);
    at = writeShort(out, writeInteger(out, at, id, UNDERSCORE), week, UNDERSCORE);
    return writePadded(out, at, weekday, 1, COMMA) - 1;
  }
}
