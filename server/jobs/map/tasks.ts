import { chunkDays } from './chunk-days.ts';
import { drawTrack } from './draw-track.ts';
import { inspectPoint } from './inspect-point.ts';

export const MAP_TASKS = { chunkDays, drawTrack, inspectPoint };
