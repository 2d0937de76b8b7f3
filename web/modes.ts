/** Each one's colour is the variable `--<name>` in styles/theme.css, for maps, charts and panels alike. */
export const MODE_LABELS = {
  walk: 'Walk',
  bike: 'Bike',
  bus: 'Bus',
  car: 'Car',
  rail: 'Rail',
  air: 'Air',
  stay: 'Stay',
  walking: 'Walking',
  transit: 'Transit',
} as const;

export type Mode = keyof typeof MODE_LABELS;

export const LEG_MODES = ['walk', 'bike', 'bus', 'car', 'rail', 'air'] as const;
export type LegMode = (typeof LEG_MODES)[number];

/** The two modes of the rules. */
export const RULE_MODES = ['walking', 'transit'] as const;
