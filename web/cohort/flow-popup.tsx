import type { MapLibreMap } from 'maplibre-gl';
import { Fragment, type VNode } from 'preact';
import type { Flow } from '../../server/http/schemas/cohort.ts';
import { countOf, formatCount, formatPosition } from '../format.ts';
import { MapPopup } from '../map/map-popup.tsx';
import type { LegMode } from '../modes.ts';
import { IconButton } from '../ui/icon.tsx';
import { ModeName } from '../ui/swatch.tsx';
import { curveOf, flowKey } from './flow-shapes.ts';

interface Props {
  readonly map: MapLibreMap;
  readonly flow: Flow;
  /** Those on the map, the largest first. */
  readonly flows: readonly Flow[];
  readonly modes: readonly LegMode[];
  readonly onChoose: (flow: Flow | null) => void;
}

export function FlowPopup({ map, flow, flows, modes, onChoose }: Props): VNode {
  const [lon, lat] = curveOf(flow).at(0.5);
  const rank = flows.findIndex((other) => flowKey(other) === flowKey(flow));
  const step = (icon: 'previous' | 'next', label: string, to: Flow | undefined): VNode => (
    <IconButton icon={icon} label={label} disabled={!to} onClick={(): void => onChoose(to ?? null)} />
  );
  return (
    <MapPopup
      map={map}
      lon={lon}
      lat={lat}
      label="Flow"
      title={countOf(flow.trips, 'trip')}
      actions={
        <>
          {step('previous', 'Larger flow', flows[rank - 1])}
          {step('next', 'Smaller flow', flows[rank + 1])}
        </>
      }
      onClose={(): void => onChoose(null)}
    >
      <dl class="values">
        <dt>From the cell at</dt>
        <dd>{formatPosition(flow.origin)}</dd>
        <dt>To the cell at</dt>
        <dd>{formatPosition(flow.destination)}</dd>
        <dt>Participants, any mode</dt>
        <dd>{formatCount(flow.participants)}</dd>
        {modes
          .filter((mode) => flow.tripsByMode[mode] > 0)
          .map((mode) => (
            <Fragment key={mode}>
              <dt>
                <ModeName mode={mode} />
              </dt>
              <dd>{countOf(flow.tripsByMode[mode], 'trip')}</dd>
            </Fragment>
          ))}
      </dl>
    </MapPopup>
  );
}
