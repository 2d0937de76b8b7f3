import { POINT } from '../../core/point-columns.ts';
import { type Axis, parseCoordinate, parsePositionAxis } from '../cells/coordinate.ts';
import { parseHeader } from '../csv/header.ts';
import { readNumbers } from '../csv/number-reader.ts';
import type { Batch, ColumnReader } from '../csv/read-rows.ts';
import type { Cells } from '../csv/row-scanner.ts';
import type { PointLayout } from './layout.ts';

/** What a block's coordinates say about whether their columns are the right way round. */
export interface PositionEvidence {
  positions: number;
  /** Positions that exist only as they were read, and only with the columns swapped. */
  fitAsRead: number;
  fitSwapped: number;
}

const NOUNS: Readonly<Record<Axis, string>> = { lat: 'a latitude', lon: 'a longitude' };
const HEMISPHERE_HEADERS: Readonly<Record<Axis, RegExp>> = {
  lat: /^(ns|lat(itude)?(ref|dir|hemisphere|ns))$/,
  lon: /^(ew|lon(gitude)?(ref|dir|hemisphere|ew))$/,
};
const UNITS_PER_DEGREE = new Map(Object.entries({ e7: 1e7, e6: 1e6, rad: Math.PI / 180, radians: Math.PI / 180 }));

function applyHemispheres({ bytes, starts, ends }: Cells, degrees: Float64Array): void {
  for (let row = 0; row < degrees.length; row++) {
    if (/^\s*[SW]/i.test(bytes.toString('latin1', starts[row], ends[row]))) degrees[row] = -Math.abs(degrees[row]);
  }
}

function axisReader(layout: PointLayout, column: Axis): ColumnReader {
  const axis = layout.isSwapped === (column === 'lat') ? 'lon' : 'lat';
  const { position } = layout.fields;
  const field = (position ?? layout.fields[axis]) as number;
  const parse = position === undefined ? parseCoordinate : parsePositionAxis;
  const unit = parseHeader(layout.headers[field]).units.find((name) => UNITS_PER_DEGREE.has(name));
  const unitsPerDegree = UNITS_PER_DEGREE.get(unit ?? '');
  const letterField = layout.headers.findIndex(
    (header, other) => other !== field && HEMISPHERE_HEADERS[axis].test(parseHeader(header).fullKey),
  );
  const fields = [{ field, isNumber: true, isRequired: true }];
  if (letterField >= 0) fields.push({ field: letterField, isNumber: false, isRequired: true });
  return {
    column,
    fields,
    read([cells, letters]: readonly Cells[], target: Float64Array, batch: Batch): void {
      // A lone number is no position, although the kernel reads it as a number.
      if (position !== undefined) cells.values.fill(Number.NaN);
      readNumbers(cells, target, batch, position === undefined ? NOUNS[column] : 'a position', (text) =>
        parse(text, axis),
      );
      if (unitsPerDegree !== undefined) target.set(target.map((value) => value / unitsPerDegree));
      if (letters !== undefined) applyHemispheres(letters, target);
    },
  };
}

function checkPositions(lat: Float64Array, lon: Float64Array, batch: Batch, evidence: PositionEvidence): void {
  let positions = 0;
  let fitAsRead = 0;
  for (let row = 0; row < lat.length; row++) {
    const latSize = Math.abs(lat[row]);
    const lonSize = Math.abs(lon[row]);
    // Half a position is none, and 0,0 is how devices write "no fix".
    if (!(latSize + lonSize > 0)) {
      lat[row] = lon[row] = Number.NaN;
      continue;
    }
    positions++;
    if (latSize > 90) {
      if (lonSize <= 90 && latSize <= 180) evidence.fitSwapped++;
      batch.reject(row, `the latitude ${lat[row]} is not between -90 and 90 degrees`);
    } else if (lonSize > 180) {
      batch.reject(row, `the longitude ${lon[row]} is not between -180 and 180 degrees`);
    } else if (lonSize > 90) {
      fitAsRead++;
    }
  }
  evidence.positions += positions;
  evidence.fitAsRead += fitAsRead;
}

/** The readers of latitude and longitude. The second also checks the pair. */
export function positionReaders(layout: PointLayout, evidence: PositionEvidence): ColumnReader[] {
  const lonReader = axisReader(layout, POINT.lon);
  const read = (cells: readonly Cells[], lon: Float64Array, batch: Batch): void => {
    lonReader.read(cells, lon, batch);
    checkPositions(batch.valuesOf(POINT.lat), lon, batch, evidence);
  };
  return [axisReader(layout, POINT.lat), { ...lonReader, read }];
}
