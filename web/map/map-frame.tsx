import type { MapLibreMap } from 'maplibre-gl';
import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Message } from '../ui/message.tsx';
import type { Bounds } from './geometry.ts';
import { MapControls } from './map-controls.tsx';
import { useMap } from './use-map.ts';

const CLOSEST_FIT_ZOOM = 16;

export function fitBounds(map: MapLibreMap, bounds: Bounds): void {
  const { clientWidth, clientHeight } = map.getContainer();
  const padding = Math.min(64, clientWidth / 8, clientHeight / 8);
  map.resize().fitBounds(bounds, { padding, maxZoom: CLOSEST_FIT_ZOOM, animate: false });
}

interface Props {
  /** Tells screen readers what the map shows, and which keys it has beyond panning and zooming. */
  readonly label: string;
  /** What the "fit" button shows. */
  readonly bounds: Bounds | null;
  /** Drawn over the map once it can take layers. Layers added then lie above the basemap, and outlast its changes. */
  readonly children: (map: MapLibreMap) => ComponentChildren;
}

/** A map with its basemap, buttons and credits. It fills its parent. The top left corner is free for a legend. */
export function MapFrame({ label, bounds, children }: Props): VNode {
  const container = useRef<HTMLDivElement>(null);
  const { map, failed } = useMap(container, label);
  return (
    <div class="map-frame">
      <div class="map" ref={container} />
      {failed && (
        <Message title="The map cannot be drawn">Turn on WebGL in this browser. All else still works.</Message>
      )}
      {map && (
        <>
          <MapControls map={map} onFit={bounds ? (): void => fitBounds(map, bounds) : undefined} />
          {children(map)}
        </>
      )}
    </div>
  );
}
