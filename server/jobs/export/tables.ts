import { correctionTable, legTable, placeTable, stayTable, tripTable } from './diary-tables.ts';
import { pointTable } from './point-table.ts';
import { rejectTable } from './reject-table.ts';
import { sensorTable } from './sensor-table.ts';
import { dayTable, flowTable, modalSplitTable, participantTable } from './study-tables.ts';
import type { Export, TableSource } from './table-source.ts';

/** Every table that can be exported. */
export const TABLE_SOURCES = {
  cleaned: (under: Export): Promise<TableSource> => pointTable(under, 'cleaned'),
  classified: (under: Export): Promise<TableSource> => pointTable(under, 'classified'),
  points: (under: Export): Promise<TableSource> => pointTable(under, 'points'),
  stays: stayTable,
  places: placeTable,
  trips: tripTable,
  legs: legTable,
  corrections: correctionTable,
  'modal-split': modalSplitTable,
  flows: flowTable,
  participants: participantTable,
  days: dayTable,
  'sensor-means': sensorTable,
  rejects: rejectTable,
} as const;

export type TableName = keyof typeof TABLE_SOURCES;
export const TABLES = Object.keys(TABLE_SOURCES) as readonly TableName[];
