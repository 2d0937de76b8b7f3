import type { MapLibreMap } from 'maplibre-gl';
import type { VNode } from 'preact';
import { Icon, IconButton } from '../ui/icon.tsx';
import { BACKDROP_CREDIT } from './backdrop.ts';
import type { BasemapStyle } from './basemap.ts';
import { useBasemap } from './use-basemap.ts';

/** A provider's credit is HTML, of which only the words and the links are kept. */
function Credit({ sources }: BasemapStyle): VNode {
  const credits = new Set(Object.values(sources).map((source) => ('attribution' in source ? source.attribution : '')));
  const { body } = new DOMParser().parseFromString([...credits].join(' '), 'text/html');
  return (
    <>
      {Array.from(body.childNodes, (node) =>
        node instanceof HTMLAnchorElement && /^https?:$/.test(node.protocol) ? (
          <a href={node.href} target="_blank" rel="noreferrer">
            {node.textContent}
          </a>
        ) : (
          node.textContent
        ),
      )}
    </>
  );
}

export function MapControls({ map, onFit }: { readonly map: MapLibreMap; readonly onFit?: () => void }): VNode {
  const { providers, isWanted, isUnreachable, shown, toggle } = useBasemap(map);
  const hosts = providers?.map((origin) => new URL(origin).host).join(', ');
  return (
    <>
      <div class="map-buttons">
        <IconButton icon="plus" label="Zoom in" onClick={(): void => void map.zoomIn()} />
        <IconButton icon="minus" label="Zoom out" onClick={(): void => void map.zoomOut()} />
        {onFit && <IconButton icon="fit" label="Show all" onClick={onFit} />}
        {providers && (
          <button
            type="button"
            class="button icon-only"
            aria-label="Street map"
            aria-pressed={isWanted}
            title={hosts ? `Street map. While it is on, ${hosts} sees which area you view.` : 'Street map'}
            onClick={toggle}
          >
            <Icon name="layers" />
          </button>
        )}
      </div>
      <small class="map-credit">
        {isUnreachable && 'The street map is out of reach · '}
        {shown ? <Credit {...shown} /> : BACKDROP_CREDIT}
      </small>
    </>
  );
}
