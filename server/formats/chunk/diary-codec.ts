/**
 * A participant's diary as one stored table: a row for each stay, then for each place, then for each leg. Rows carry
 * their own number in the column of their kind; a place's row has no `stay`. Modes and purposes are stored as indexes.
 */
import { type Diary, LEG_MODES, type Leg, type Place, PURPOSES, type Stay } from '../../analysis/diary/diary.ts';
import { numbersOf, tableOf } from '../../core/table.ts';
import { decodeTable, encodeTable } from './table-codec.ts';

const COLUMNS = [
  ...['stay', 'place', 'leg', 'trip', 'start', 'end', 'points', 'lat', 'lon', 'to_lat', 'to_lon'],
  ...['mode', 'confidence', 'distance', 'purpose'],
] as const;
type Column = (typeof COLUMNS)[number];

/** The columns stored beside each chunk of points. `mode` is the detected one, as an index of `LEG_MODES`. */
export const DIARY_RESULT = { mode: 'mode', stay: 'stay', leg: 'leg', trip: 'trip', outlier: 'outlier' } as const;

export function encodeDiary({ stays, places, legs }: Diary): Uint8Array {
  const rows: Partial<Record<Column, number | null>>[] = [
    ...stays.map(({ place, startMs, endMs, points, lat, lon }, index) => ({
      stay: index + 1,
      place,
      start: startMs,
      end: endMs,
      points,
      lat,
      lon,
    })),
    ...places.map(({ lat, lon, purpose }, index) => ({
      place: index + 1,
      lat,
      lon,
      purpose: purpose && PURPOSES.indexOf(purpose),
    })),
    ...legs.map(({ trip, startMs, endMs, points, from, to, detectedMode, confidence, distanceM }, index) => ({
      leg: index + 1,
      trip,
      start: startMs,
      end: endMs,
      points,
      lat: from.lat,
      lon: from.lon,
      to_lat: to.lat,
      to_lon: to.lon,
      mode: LEG_MODES.indexOf(detectedMode),
      confidence,
      distance: distanceM,
    })),
  ];
  return encodeTable(tableOf(rows, COLUMNS));
}

export function decodeDiary(data: Uint8Array): Diary {
  const table = decodeTable(data);
  const all = Object.fromEntries(COLUMNS.map((name) => [name, numbersOf(table, name)])) as Record<Column, Float64Array>;
  const diary = { stays: [] as Stay[], places: [] as Place[], legs: [] as Leg[] };
  for (let row = 0; row < table.rows; row++) {
    // Whole literals: objects made by spreading took most of the time of a long track's request.
    const [startMs, endMs, points] = [all.start[row], all.end[row], all.points[row]];
    const [lat, lon] = [all.lat[row], all.lon[row]];
    const mode = LEG_MODES[all.mode[row]];
    if (all.stay[row] > 0) diary.stays.push({ startMs, endMs, points, lat, lon, place: all.place[row] });
    else if (all.place[row] > 0) diary.places.push({ lat, lon, purpose: PURPOSES[all.purpose[row]] ?? null });
    else {
      diary.legs.push({
        startMs,
        endMs,
        points,
        distanceM: all.distance[row],
        from: { lat, lon },
        to: { lat: all.to_lat[row], lon: all.to_lon[row] },
        trip: all.trip[row],
        mode,
        detectedMode: mode,
        confidence: all.confidence[row],
      });
    }
  }
  return diary;
}
