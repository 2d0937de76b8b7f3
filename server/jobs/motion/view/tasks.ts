import { digestChunks } from './digest.ts';
import { drawSignal } from './draw-signal.ts';
import { outlineStream } from './outline-stream.ts';

export const MOTION_VIEW_TASKS = { digestChunks, drawSignal, outlineStream };
