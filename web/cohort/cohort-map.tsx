import type { MapLibreMap } from 'maplibre-gl';
import { createPortal, type VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Aggregates } from '../../server/http/schemas/cohort.ts';
import type { Bounds } from '../map/geometry.ts';
import { MapFrame } from '../map/map-frame.tsx';
import { LEG_MODES, type Mode, RULE_MODES } from '../modes.ts';
import type { PageProps } from '../state/page-props.ts';
import { choiceOf } from '../state/use-address.ts';
import { Segments } from '../ui/segments.tsx';
import { ModeName } from '../ui/swatch.tsx';
import { Camera } from './camera.ts';
import { DensityLayer, MODES_OF_METHOD } from './density-layer.tsx';
import { FlowLayer } from './flow-layer.tsx';

const LAYERS = [
  { value: 'density', label: 'Density' },
  { value: 'flows', label: 'Flows' },
] as const;
const METHODS = [
  { value: 'diary', label: 'Diary', hint: 'The modes of the travel diaries' },
  { value: 'rules', label: 'Rules', hint: 'Walking and transit' },
] as const;
const CELLS = [
  { value: '500', label: '500 m' },
  { value: '1000', label: '1 km' },
  { value: '2000', label: '2 km' },
  { value: '5000', label: '5 km' },
] as const;

export function CohortMap({
  dataset,
  address,
  navigate,
  aggregates,
}: PageProps & { readonly aggregates: Aggregates }): VNode {
  const [legend, setLegend] = useState<HTMLElement | null>(null);
  const layer = choiceOf(address.layer, ['density', 'flows']);
  const method = layer === 'density' && dataset.hasRules ? choiceOf(address.method, ['diary', 'rules']) : 'diary';
  const cell = choiceOf(address.cell, ['1000', '500', '2000', '5000']);
  const density = aggregates.density[method];
  const bounds = ((density ?? aggregates.density.diary)?.bounds ?? null) as Bounds | null;

  const hidden = useMemo(() => address.hide?.split(',') ?? [], [address.hide]);
  const modes = useMemo(() => MODES_OF_METHOD[method].filter((mode) => !hidden.includes(mode)), [method, hidden]);
  const legModes = useMemo(() => LEG_MODES.filter((mode) => !hidden.includes(mode)), [hidden]);
  const offered: readonly Mode[] = method === 'rules' ? RULE_MODES : aggregates.modes.map(({ mode }) => mode);
  const toggle = (mode: Mode): void =>
    navigate({ hide: (hidden.includes(mode) ? hidden.filter((other) => other !== mode) : [...hidden, mode]).join() });

  function drawn(map: MapLibreMap): VNode {
    const shared = { map, dataset: dataset.name };
    if (layer === 'flows')
      return <FlowLayer {...shared} cellM={Number(cell)} modes={legModes} builtAtMs={aggregates.builtAtMs} />;
    if (density) return <DensityLayer {...shared} method={method} modes={modes} peakPasses={density.peakPasses} />;
    return <p>{method === 'rules' ? 'The rules have found no travel.' : 'The diaries hold no travel.'}</p>;
  }

  return (
    <section class="cohort-map" aria-label="Map of the cohort">
      <div class="row">
        <Segments
          label="Show"
          segments={LAYERS}
          chosen={layer}
          onChoose={(value): void => navigate({ layer: value })}
        />
        {layer === 'flows' && (
          <Segments
            label="Size of a cell"
            segments={CELLS}
            chosen={cell}
            onChoose={(value): void => navigate({ cell: value })}
          />
        )}
        {layer === 'density' && dataset.hasRules && (
          <Segments
            label="Method"
            segments={METHODS}
            chosen={method}
            onChoose={(value): void => navigate({ method: value })}
          />
        )}
        <fieldset class="row cohort-modes" aria-label="Modes">
          {offered.map((mode) => (
            <label key={mode}>
              <input type="checkbox" checked={!hidden.includes(mode)} onChange={(): void => toggle(mode)} />
              <ModeName mode={mode} />
            </label>
          ))}
        </fieldset>
      </div>
      <MapFrame label="Where the cohort travels." bounds={bounds}>
        {(map): VNode => (
          <>
            <Camera map={map} bounds={bounds} at={address.at} navigate={navigate} />
            {legend && createPortal(drawn(map), legend)}
          </>
        )}
      </MapFrame>
      <div class="row cohort-legend" ref={setLegend} />
    </section>
  );
}
