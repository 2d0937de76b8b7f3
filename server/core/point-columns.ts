/** The columns of a table of points. The names are part of the stored format. */
export const POINT = {
  /** Whole milliseconds since 1970, UTC. Never missing. */
  time: 'time',
  lat: 'lat',
  lon: 'lon',
  /** A running total. */
  steps: 'steps',
  /** Steps since the point before, for devices that keep no total. */
  newSteps: 'new_steps',
  /** Metres. */
  accuracy: 'accuracy',
  label: 'label',
} as const;

/** The columns that a dataset has only if a file brought them, in the order of exports. */
export const OPTIONAL_POINT_COLUMNS: readonly string[] = [POINT.steps, POINT.newSteps, POINT.accuracy, POINT.label];

/** Says whose point a row is, in a table that mixes participants. A chunk has no such column. */
export const PARTICIPANT = 'participant';

const KEPT_PREFIX = 'kept:';

/** Where a column carried through by `--keep` is stored. The prefix keeps users' names apart from ours. */
export function keptColumn(header: string): string {
  return KEPT_PREFIX + header;
}

/** The header of a kept column; undefined for one of ours. */
export function keptHeader(column: string): string | undefined {
  return column.startsWith(KEPT_PREFIX) ? column.slice(KEPT_PREFIX.length) : undefined;
}
