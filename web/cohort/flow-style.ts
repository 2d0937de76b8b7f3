import type { ExpressionSpecification, LayerSpecification } from 'maplibre-gl';
import { themeColour } from '../map/theme.ts';
import { LEG_MODES } from '../modes.ts';

export const FLOWS = 'flows';
export const ARROW_IMAGE = 'flow-arrow';
/** The key of the flow whose popup is open, or ''. */
export const CHOSEN_FLOW = 'chosenFlow';

const WIDTH: ExpressionSpecification = ['get', 'widthPx'];
const COLOUR = [
  'match',
  ['get', 'mode'],
  ...LEG_MODES.flatMap((mode) => [mode, themeColour(mode)]),
  themeColour('track'),
] as unknown as ExpressionSpecification;

function opacity(usual: number): ExpressionSpecification {
  const chosen: ExpressionSpecification = ['to-string', ['global-state', CHOSEN_FLOW]];
  return ['case', ['==', chosen, ''], usual, ['==', chosen, ['get', 'key']], 1, 0.2];
}

function layerOf(kind: string): { id: string; source: string; filter: ExpressionSpecification } {
  return { id: `flow-${kind}s`, source: FLOWS, filter: ['==', ['get', 'kind'], kind] };
}

export const FLOW_LAYERS: readonly LayerSpecification[] = [
  {
    ...layerOf('line'),
    type: 'line',
    layout: { 'line-cap': 'round', 'line-join': 'round' },
    paint: { 'line-color': COLOUR, 'line-width': WIDTH, 'line-opacity': opacity(0.75) },
  },
  {
    ...layerOf('arrow'),
    type: 'symbol',
    layout: {
      'icon-image': ARROW_IMAGE,
      'icon-size': ['+', 0.2, ['*', 0.05, WIDTH]],
      'icon-rotate': ['get', 'bearing'],
      'icon-allow-overlap': true,
      'icon-ignore-placement': true,
      'symbol-z-order': 'source',
    },
    paint: { 'icon-color': COLOUR, 'icon-opacity': opacity(1) },
  },
  {
    ...layerOf('ring'),
    type: 'circle',
    paint: {
      'circle-radius': ['get', 'radiusPx'],
      'circle-opacity': 0,
      'circle-stroke-color': COLOUR,
      'circle-stroke-width': 2,
      'circle-stroke-opacity': opacity(0.75),
    },
  },
];
