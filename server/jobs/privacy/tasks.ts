import { maskTracks } from './mask-tracks.ts';

export const PRIVACY_TASKS = { maskTracks };
