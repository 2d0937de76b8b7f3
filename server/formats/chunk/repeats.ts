import { POINT } from '../../core/point-columns.ts';
import { numbersOf, pickRows, type Table } from '../../core/table.ts';

/** Beyond this many points at one time, comparing each with all the others is too slow: only exact copies go. */
const MAX_COMPARED_POINTS = 64;

export function hasEqualNeighbours(values: Float64Array): boolean {
  for (let row = 1; row < values.length; row++) if (values[row] === values[row - 1]) return true;
  return false;
}

/**
 * Drops each point that repeats an earlier one: same time, same position, and no other column that disagrees.
 * The earlier point takes the values that it lacked, so importing a file again with `--keep` adds columns, not points.
 * `track` is in time order, and is changed in place. `onFill` is called for each value so taken.
 */
export function dropRepeats(track: Table, onFill?: () => void): Table {
  const timeMs = numbersOf(track, POINT.time);
  if (!hasEqualNeighbours(timeMs)) return track;
  const lat = numbersOf(track, POINT.lat);
  const lon = numbersOf(track, POINT.lon);
  const columns = Array.from(track.columns.values(), (column) => column.values);

  const absorbs = (first: number, row: number): boolean => {
    if (!Object.is(lat[first] + 0, lat[row] + 0) || !Object.is(lon[first] + 0, lon[row] + 0)) return false;
    // A comparison with a missing value is false either way.
    for (const values of columns) if (values[first] < values[row] || values[first] > values[row]) return false;
    for (const values of columns) {
      if (!Number.isNaN(values[first]) || Number.isNaN(values[row])) continue;
      values[first] = values[row];
      onFill?.();
    }
    return true;
  };

  const keptRows = new Uint32Array(track.rows);
  let kept = 0;
  let groupStart = 0;
  const crowd = new Set<string>();
  for (let row = 0; row < track.rows; row++) {
    if (timeMs[row] !== timeMs[row - 1]) {
      groupStart = kept;
      if (crowd.size > 0) crowd.clear();
    }
    const comparedEnd = Math.min(kept, groupStart + MAX_COMPARED_POINTS);
    let isRepeat = false;
    for (let i = groupStart; i < comparedEnd && !isRepeat; i++) isRepeat = absorbs(keptRows[i], row);
    if (!isRepeat && kept - groupStart >= MAX_COMPARED_POINTS) {
      isRepeat = crowd.size === crowd.add(columns.map((values) => values[row]).join()).size;
    }
    if (!isRepeat) keptRows[kept++] = row;
  }
  return pickRows(track, keptRows.subarray(0, kept));
}
