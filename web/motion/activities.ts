import type { BandLane } from '../charts/time-chart.tsx';

/** By the first pattern that a label holds, so that “Walking upstairs” counts as stairs. */
const KNOWN_COLOURS: readonly (readonly [RegExp, string])[] = [
  [/up.?stairs|stairs.?up/i, 'upstairs'],
  [/down.?stairs|stairs.?down/i, 'downstairs'],
  [/^walk/i, 'walk'],
  [/^(bik|cycl)/i, 'bike'],
  [/^(jog|run)/i, 'jogging'],
  [/^sit/i, 'sitting'],
  [/^stand/i, 'standing'],
  [/^(rid|driv|vehicle)/i, 'riding'],
  [/^jump/i, 'jumping'],
  [/^(lying|lay)/i, 'lying'],
  [/^(null|none|other|unknown)$/i, 'stay'],
];
const SPARE_COLOURS = 6;

/** Names a variable of styles/theme.css. It depends on the text alone, so it is the same in every chart and dataset. */
export function activityColour(activity: string): string {
  const known = KNOWN_COLOURS.find(([pattern]) => pattern.test(activity));
  if (known) return known[1];
  const hash = [...activity].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1_000_003, 0);
  return `activity-${hash % SPARE_COLOURS}`;
}

export interface ActivitySpan {
  readonly startMs: number;
  readonly endMs: number;
  readonly activity: string;
}

export function activityLane(label: string, spans: readonly ActivitySpan[]): BandLane {
  return {
    kind: 'bands',
    label,
    bands: spans.map(({ startMs, endMs, activity }) => ({
      startMs,
      endMs,
      label: activity,
      colour: activityColour(activity),
    })),
  };
}
