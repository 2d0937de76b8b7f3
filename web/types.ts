import type { DatasetList, ParticipantList, TrackView } from '../server/http/api-types.ts';

export type { ApiError, DatasetList, ParticipantList, TrackView, UploadResult } from '../server/http/api-types.ts';

export type Dataset = DatasetList['datasets'][number];
export type Participant = ParticipantList['participants'][number];
export type TrackPoints = TrackView['points'];
export type Table = 'classified' | 'cleaned';

/** Which rows of a dataset are meant. Null stands for all participants, or all days. */
export interface Selection {
  readonly dataset: string;
  readonly table: Table;
  readonly participant: string | null;
  readonly day: string | null;
}
