import { LEG_MODES, type LegMode } from '../../analysis/diary/diary.ts';
import { type DiaryItem, idOf } from '../../analysis/diary/ids.ts';
import { allocateValues } from '../../core/column-memory.ts';
import { type Column, numbersOf, type Table } from '../../core/table.ts';
import { DIARY_RESULT } from '../../formats/chunk/diary-codec.ts';

export const POINT_MODES = [...LEG_MODES, 'stay'] as const;

/** The columns that `withDiaryLinks` adds. The stored ones, which hold numbers, stay beside them. */
export const LINK = { mode: 'corrected_mode', stay: 'stay_id', leg: 'leg_id', trip: 'trip_id' } as const;

function idColumn(participant: string, item: DiaryItem, numbers: Float64Array): Column {
  const values = allocateValues(numbers.length);
  const texts: string[] = [];
  // Numbers only rise along a track, so each is new when it first differs from the last.
  for (let row = 0, last = 0; row < numbers.length; row++) {
    if (numbers[row] > last) {
      last = numbers[row];
      texts.push(idOf(participant, item, last));
    }
    values[row] = Number.isNaN(numbers[row]) ? Number.NaN : texts.length - 1;
  }
  return { values, texts };
}

/** Adds to points, which have their stored diary results, their modes and ids as text. */
export function withDiaryLinks(
  points: Table,
  participant: string,
  correctedModes?: ReadonlyMap<number, LegMode>,
): Table {
  const [detected, stays, legs, trips] = [
    DIARY_RESULT.mode,
    DIARY_RESULT.stay,
    DIARY_RESULT.leg,
    DIARY_RESULT.trip,
  ].map((name) => numbersOf(points, name));
  const modes = allocateValues(points.rows);
  for (let row = 0; row < points.rows; row++) {
    const corrected = correctedModes?.get(legs[row]);
    modes[row] =
      stays[row] > 0 ? LEG_MODES.length : corrected === undefined ? detected[row] : LEG_MODES.indexOf(corrected);
  }
  const columns = new Map(points.columns)
    .set(LINK.mode, { values: modes, texts: POINT_MODES })
    .set(LINK.stay, idColumn(participant, 'stay', stays))
    .set(LINK.leg, idColumn(participant, 'leg', legs))
    .set(LINK.trip, idColumn(participant, 'trip', trips));
  return { rows: points.rows, columns };
}
