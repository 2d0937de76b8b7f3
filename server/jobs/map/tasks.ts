import { buildTrackView } from './build-track-view.ts';

export const MAP_TASKS = { buildTrackView };
