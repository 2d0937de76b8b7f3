import type { DatasetList, ParticipantList, Selection, TrackView, UploadResult } from '../types.ts';
import { getJson, postFile } from './http.ts';

const DATASETS_URL = 'api/v1/datasets';

type Query = Readonly<Record<string, string | number | null>>;

/** Leaves out what is null or empty. */
export function queryString(query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== null && value !== '');
  return given.length > 0 ? `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}` : '';
}

function datasetUrl(dataset: string, path: string, query: Query): string {
  return `${DATASETS_URL}/${encodeURIComponent(dataset)}/${path}${queryString(query)}`;
}

export function listDatasets(signal: AbortSignal): Promise<DatasetList> {
  return getJson(DATASETS_URL, signal);
}

export function listParticipants(
  dataset: string,
  page: { readonly search: string; readonly after: string | null; readonly limit: number },
  signal: AbortSignal,
): Promise<ParticipantList> {
  return getJson(datasetUrl(dataset, 'participants', page), signal);
}

export function readTrack({ dataset, participant, table, day }: Selection, signal: AbortSignal): Promise<TrackView> {
  return getJson(datasetUrl(dataset, 'track', { participant, table, day }), signal);
}

export function exportUrl({ dataset, participant, table, day }: Selection): string {
  return datasetUrl(dataset, `exports/${table}`, { participant, from: day, to: day });
}

export function uploadFile(
  dataset: string,
  file: File,
  signal: AbortSignal,
  onProgress: (sentFraction: number) => void,
): Promise<UploadResult> {
  return postFile(datasetUrl(dataset, 'imports', { filename: file.name }), file, signal, onProgress);
}
