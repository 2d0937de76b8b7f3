import type { GeoJSONSource, MapLibreMap, MapMouseEvent } from 'maplibre-gl';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Flow, FlowList } from '../../server/http/schemas/cohort.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { countOf, formatCount } from '../format.ts';
import { LEG_MODES, type LegMode } from '../modes.ts';
import { useRequest } from '../state/use-request.ts';
import { FlowPopup } from './flow-popup.tsx';
import { arrowImage, flowKey, flowShapes, WIDEST_PX, widestOf } from './flow-shapes.ts';
import { ARROW_IMAGE, CHOSEN_FLOW, FLOW_LAYERS, FLOWS } from './flow-style.ts';
import { useMapView } from './use-map-view.ts';

/** More lines than this hide each other. */
const MAX_FLOWS = 200;
const REACH_PX = 5;
const NO_FLOWS: FlowList = { flows: [], total: 0 };

interface Props {
  readonly map: MapLibreMap;
  readonly dataset: string;
  readonly cellM: number;
  readonly modes: readonly LegMode[];
  readonly builtAtMs: number;
}

function flowAt({ target, point }: MapMouseEvent, flows: readonly Flow[]): Flow | null {
  const layers = FLOW_LAYERS.map(({ id }) => id);
  const within = (px: number): string | undefined =>
    target.queryRenderedFeatures(
      [
        [point.x - px, point.y - px],
        [point.x + px, point.y + px],
      ],
      { layers },
    )[0]?.properties.key;
  const key = within(1) ?? within(REACH_PX);
  return flows.find((flow) => flowKey(flow) === key) ?? null;
}

/** Draws the largest flows in view, and gives their legend. */
export function FlowLayer({ map, dataset, cellM, modes, builtAtMs }: Props): VNode {
  const { area } = useMapView(map);
  const url = datasetUrl(dataset, 'cohort/flows', { cellM, mode: modes, ...area, limit: MAX_FLOWS });
  const request = useRequest(
    async (signal) => (modes.length === 0 ? NO_FLOWS : getJson<FlowList>(url, signal)),
    [url, builtAtMs],
  );
  const { flows, total } = request.value ?? NO_FLOWS;
  const [chosen, choose] = useState<Flow | null>(null);

  useEffect(() => {
    if (!map.hasImage(ARROW_IMAGE)) map.addImage(ARROW_IMAGE, arrowImage(), { sdf: true });
    map.addSource(FLOWS, { type: 'geojson', data: flowShapes([], LEG_MODES) });
    for (const layer of FLOW_LAYERS) map.addLayer(layer);
    return (): void => {
      if (!map.getLayer(FLOW_LAYERS[0].id)) return;
      for (const { id } of FLOW_LAYERS) map.removeLayer(id);
      map.removeSource(FLOWS).getCanvas().style.cursor = '';
    };
  }, [map]);

  useEffect(() => {
    if (!request.loading) void map.getSource<GeoJSONSource>(FLOWS)?.setData(flowShapes(flows, modes));
  }, [map, flows, modes, request.loading]);

  useEffect(() => {
    const listeners = [
      map.on('click', (event) => choose(flowAt(event, flows))),
      map.on('mousemove', (event) => {
        map.getCanvas().style.cursor = flowAt(event, flows) ? 'pointer' : '';
      }),
    ];
    return (): void => {
      for (const listener of listeners) listener.unsubscribe();
    };
  }, [map, flows]);

  useEffect(() => choose(null), [cellM, modes, builtAtMs]);
  useEffect(() => void map.setGlobalStateProperty(CHOSEN_FLOW, chosen ? flowKey(chosen) : ''), [map, chosen]);

  if (request.error !== null) {
    return (
      <p class="failed" role="alert">
        The flows could not be loaded. {request.error}
      </p>
    );
  }
  if (flows.length === 0)
    return <p role="status">{request.loading ? 'Loading…' : 'No such trip starts or ends in view.'}</p>;
  return (
    <>
      <button
        type="button"
        class="button cohort-key"
        title="Show the widest flow"
        onClick={(): void => choose(widestOf(flows))}
      >
        <span class="cohort-stroke" style={{ height: `${WIDEST_PX}px` }} />
        Widest: {countOf(widestOf(flows).trips, 'trip')}
      </button>
      <p class="muted">
        {total > flows.length ? `The ${flows.length} largest of ${formatCount(total)} flows` : countOf(total, 'flow')}{' '}
        with an end in view, in the colour of the commonest main mode. A ring is for trips within one cell.
      </p>
      {chosen && <FlowPopup map={map} flow={chosen} flows={flows} modes={modes} onChoose={choose} />}
    </>
  );
}
