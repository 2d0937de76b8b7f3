import type { SchemaElement } from 'hyparquet';

type ToCell = (value: unknown) => unknown;

const UNITS_PER_MS: Readonly<Record<string, number>> = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

function isoText(time: Date): string {
  return Number.isNaN(time.getTime()) ? 'out of range' : time.toISOString();
}

/** A GeoParquet point, from WKB or from a pair of x and y, as WKT. */
function pointAsWkt(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  const { type, coordinates, x, y } = value as { type?: string; coordinates?: number[]; x?: unknown; y?: unknown };
  const [lon, lat] = type === 'Point' && Array.isArray(coordinates) ? coordinates : [x, y];
  if (typeof lon === 'number' && typeof lat === 'number') return Number.isNaN(lon) ? null : `POINT (${lon} ${lat})`;
  // Any other geometry may be too long for a row.
  return coordinates === undefined ? value : type;
}

/** How a column's values, other than null, are written. A timestamp that is local gets no zone. */
export function cellWriter({ logical_type: logical, converted_type: converted }: SchemaElement): ToCell {
  if (logical?.type === 'TIME' || converted?.startsWith('TIME_')) {
    const unitsPerMs = UNITS_PER_MS[logical?.type === 'TIME' ? logical.unit : String(converted).slice('TIME_'.length)];
    return (value: unknown): string => isoText(new Date(Number(value) / unitsPerMs)).slice(11, -1);
  }
  const isLocal = logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC;
  const unwanted = converted === 'DATE' ? /T.*/ : isLocal ? /Z$/ : undefined;
  return (value: unknown): unknown => {
    if (!(value instanceof Date)) return pointAsWkt(value);
    return unwanted === undefined ? isoText(value) : isoText(value).replace(unwanted, '');
  };
}
