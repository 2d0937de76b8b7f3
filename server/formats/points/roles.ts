import { type NameRanks, nameRanks, parseHeader, rankOf } from '../csv/header.ts';
import { TIME_NAMES } from '../csv/time-columns.ts';
import type { Role } from './role-list.ts';

export { ROLES, type Role } from './role-list.ts';

export const PARTICIPANT_NAMES = nameRanks(
  'participant participantid nid',
  'userid user username uid subject subjectid student studentid person personid respondent respondentid pid',
  'individuallocalidentifier individual individualid animalid',
  'deviceid device devicename trackerid tracker taglocalidentifier tagid imei vehicleid',
  'trajectoryid trajid trackid',
  'id',
);

/** The common names of the roles that are chosen by name alone. */
export const ROLE_NAMES: Readonly<Record<Exclude<Role, 'time' | 'date'>, NameRanks>> = {
  participant: PARTICIPANT_NAMES,
  lat: nameRanks(
    'lat latitude latitudens locationlat locationlatitude gpslat gpslatitude positionlat decimallatitude ' +
      'coordslatitude latitud breitengrad breite',
    'y ycoord pointy',
  ),
  lon: nameRanks(
    'lon lng long longitude longitudeew locationlong locationlon locationlng locationlongitude gpslon gpslng gpslong ' +
      'gpslongitude positionlong positionlon decimallongitude coordslongitude longitud langengrad lange',
    'x xcoord pointx',
  ),
  position: nameRanks('geom geometry wkt thegeom wktgeom point position location coordinates coords latlng latlon'),
  steps: nameRanks(
    'steps stepcount totalsteps stepstotal cumulativesteps stepcounter pedometer numberofsteps',
    'newsteps',
  ),
  accuracy: nameRanks(
    'accuracy horizontalaccuracy locationaccuracy locationhorizontalaccuracy gpsaccuracy hacc',
    'acc',
  ),
  // Not `mode`: in the sensor layout that is the device's guess, and in our exports a detected one.
  label: nameRanks('label modelabel truemode groundtruth transportmode transportationmode travelmode'),
};

function hasRole(cells: readonly string[], ranks: NameRanks): boolean {
  return cells.some((cell) => /^\D/.test(cell) && rankOf(parseHeader(cell), ranks) >= 0);
}

/** Whether a row has the names of both coordinates, or of a time and a position. */
export function namesCoordinates(cells: readonly string[]): boolean {
  if (hasRole(cells, ROLE_NAMES.lat) && hasRole(cells, ROLE_NAMES.lon)) return true;
  return hasRole(cells, ROLE_NAMES.position) && hasRole(cells, TIME_NAMES);
}

/** Whether a row names a position, or at least a participant and a time, and is not mostly numbers. */
export function isPointHeader(cells: readonly string[]): boolean {
  if (cells.filter((cell) => /^\s*-?\d[\d.,]*\s*$/.test(cell)).length > cells.length / 2) return false;
  return namesCoordinates(cells) || (hasRole(cells, TIME_NAMES) && hasRole(cells, PARTICIPANT_NAMES));
}
