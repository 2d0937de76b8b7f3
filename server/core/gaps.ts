import { MINUTE_MS } from './time-zone.ts';

/** A line across a longer time with no position would show travel that nobody recorded. */
export const MAX_LINE_GAP_MS = 5 * MINUTE_MS;
