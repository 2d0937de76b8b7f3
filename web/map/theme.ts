import type { ExpressionSpecification, MapLibreMap } from 'maplibre-gl';
import { MODE_LABELS, type Mode } from '../modes.ts';

const COLOURS = [
  ...(Object.keys(MODE_LABELS) as Mode[]),
  'track',
  'land',
  'water',
  'green',
  'building',
  'street',
  'text',
  'text-muted',
  'surface',
  'accent',
] as const;

/** A colour of styles/theme.css, for use in a layer. */
export function themeColour(name: (typeof COLOURS)[number]): ExpressionSpecification {
  return ['to-color', ['global-state', name]];
}

export function readThemeColours(): Record<string, string> {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
}

/** Repaints the map when the system switches between light and dark. */
export function followTheme(map: MapLibreMap): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const repaint = (): void => {
    for (const [name, colour] of Object.entries(readThemeColours())) map.setGlobalStateProperty(name, colour);
  };
  dark.addEventListener('change', repaint);
  map.on('remove', () => dark.removeEventListener('change', repaint));
}
