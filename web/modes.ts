/** Each mode's colour is the variable `--<mode>` in styles/theme.css, for the map and the panels alike. */
export const MODES = ['walking', 'transit'] as const;

export type Mode = (typeof MODES)[number];

export const MODE_LABELS: Readonly<Record<Mode, string>> = { walking: 'Walking', transit: 'Transit' };

/** Reads the `mode` column of `classified` and `cleaned`. */
export function modeOf(code: number): Mode {
  return code === 1 ? 'walking' : 'transit';
}
