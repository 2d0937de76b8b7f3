import { activityTable } from './activity-table.ts';
import { correctionTable, legTable, placeTable, stayTable, tripTable } from './diary-tables.ts';
import { runningFeatureTable, sampleTable, windowFeatureTable } from './motion-tables.ts';
import { pointTable } from './point-table.ts';
import { rejectTable } from './reject-table.ts';
import { sensorTable } from './sensor-table.ts';
import { dayTable, flowTable, modalSplitTable, participantTable } from './study-tables.ts';
import { summaryTable } from './summary-table.ts';
import type { Export, TableSource } from './table-source.ts';

/**
 * What a request can say of a table. `filter` is participants and a period; `zones` is a grid or the user's own.
 * `share` is only for a table that then takes all its rows from `streamSharedTracks`.
 */
type TableOption = 'filter' | 'by' | 'zones' | 'window' | 'share';

export interface TableKind {
  readonly group: string;
  readonly description: string;
  /** The method that must have run. */
  readonly needs?: 'rules' | 'diary' | 'activities';
  /** A `track` has a position and a time in each row. `shapes` are points or lines without that. */
  readonly geometry?: 'track' | 'shapes';
  /** Its rows have no participant, whatever its options. */
  readonly isPooled?: boolean;
  readonly options: readonly TableOption[];
  open(under: Export): Promise<TableSource>;
}

const POINTS = { group: 'Points', geometry: 'track', options: ['filter'] } as const;
const DIARIES = { group: 'Travel diaries', needs: 'diary', options: ['filter'] } as const;
const STUDY = { group: 'The study', needs: 'diary', options: ['filter'] } as const;
const MOTION = { group: 'Motion', options: ['filter'] } as const;
const SHAREABLE = { options: ['filter', 'share'] } as const;

const KINDS = {
  cleaned: {
    ...POINTS,
    description: 'Transit and activity points, by the rules.',
    needs: 'rules',
    ...SHAREABLE,
    open: (under: Export): Promise<TableSource> => pointTable(under, 'cleaned'),
  },
  classified: {
    ...POINTS,
    description: 'Each point that the rules call walking or transit.',
    needs: 'rules',
    ...SHAREABLE,
    open: (under: Export): Promise<TableSource> => pointTable(under, 'classified'),
  },
  points: {
    ...POINTS,
    description: 'Every imported point, with its part in the diary.',
    ...SHAREABLE,
    open: (under: Export): Promise<TableSource> => pointTable(under, 'points'),
  },
  stays: { ...DIARIES, description: 'Time spent at one spot.', geometry: 'shapes', ...SHAREABLE, open: stayTable },
  places: {
    ...DIARIES,
    description: 'Where stays recur, such as home or school.',
    geometry: 'shapes',
    ...SHAREABLE,
    open: placeTable,
  },
  trips: {
    ...DIARIES,
    description: 'Travel between two stays, with its main mode.',
    geometry: 'shapes',
    ...SHAREABLE,
    open: tripTable,
  },
  legs: {
    ...DIARIES,
    description: 'The parts of trips, each in one mode.',
    geometry: 'shapes',
    ...SHAREABLE,
    open: legTable,
  },
  corrections: { ...DIARIES, description: 'The modes that you have corrected.', open: correctionTable },
  'modal-split': {
    ...STUDY,
    description: 'Shares of legs, distance and time by mode.',
    options: ['filter', 'by', 'share'],
    open: modalSplitTable,
  },
  flows: {
    ...STUDY,
    description: 'Trips between grid cells, or your own zones.',
    geometry: 'shapes',
    isPooled: true,
    options: ['filter', 'zones', 'share'],
    open: flowTable,
  },
  participants: {
    ...STUDY,
    description: 'Distance, range and coverage of each participant.',
    ...SHAREABLE,
    open: participantTable,
  },
  days: { ...STUDY, description: 'Distance, range and coverage, day by day.', ...SHAREABLE, open: dayTable },
  'sensor-means': { ...STUDY, description: 'The mean of each kept column by mode.', isPooled: true, open: sensorTable },
  samples: { ...MOTION, description: 'Every accelerometer and gyroscope sample.', open: sampleTable },
  activities: {
    ...MOTION,
    description: 'The predicted timeline of activities.',
    needs: 'activities',
    open: activityTable,
  },
  'window-features': {
    ...MOTION,
    description: 'Eleven features of each window of acceleration.',
    options: ['filter', 'window'],
    open: windowFeatureTable,
  },
  'running-features': {
    ...MOTION,
    description: 'Features of each sample and the ten before it.',
    open: runningFeatureTable,
  },
  'motion-summary': { ...MOTION, description: 'Mean, spread and range of each axis, by label.', open: summaryTable },
  rejects: {
    group: 'Other',
    description: 'Rows that could not be imported, and why.',
    isPooled: true,
    options: [],
    open: rejectTable,
  },
} satisfies Record<string, TableKind>;

export type TableName = keyof typeof KINDS;
/** Every table that can be exported. The command line, the API and the page all follow this list. */
export const TABLE_KINDS: Readonly<Record<TableName, TableKind>> = KINDS;
export const TABLES = Object.keys(KINDS) as readonly TableName[];
