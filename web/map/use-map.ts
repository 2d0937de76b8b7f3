import { MapLibreMap, ScaleControl, setWorkerUrl } from 'maplibre-gl';
import type { RefObject } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { addBackdrop } from './backdrop.ts';
import { followTheme, readThemeColours } from './theme.ts';

function createMap(container: HTMLElement, label: string): MapLibreMap {
  setWorkerUrl(new URL('map-worker.js', document.baseURI).href);
  const state = Object.entries(readThemeColours()).map(([name, colour]) => [name, { default: colour }]);
  const map = new MapLibreMap({
    container,
    style: { version: 8, state: Object.fromEntries(state), sources: {}, layers: [] },
    center: [20, 20],
    zoom: 1,
    maxZoom: 20,
    maxPitch: 0,
    dragRotate: false,
    // MapLibre's own buttons take their icons from data: URLs, which a strict content security policy blocks.
    attributionControl: false,
    locale: { 'Map.Title': `${label} Arrow keys pan, plus and minus zoom.` },
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  return map.addControl(new ScaleControl(), 'bottom-right');
}

/** A map with its backdrop. `map` is null until layers can be added; `failed` means that the browser has no WebGL. */
export function useMap(
  container: RefObject<HTMLElement | null>,
  label: string,
): { map: MapLibreMap | null; failed: boolean } {
  const [outcome, setOutcome] = useState({ map: null as MapLibreMap | null, failed: false });

  useEffect(() => {
    if (!container.current) return undefined;
    let map: MapLibreMap;
    try {
      map = createMap(container.current, label);
    } catch (error) {
      console.error(error);
      setOutcome({ map: null, failed: true });
      return undefined;
    }
    // Lets browser tests, and anyone in the console, ask what is drawn.
    Object.assign(container.current, { map });
    map.on('style.load', () => {
      addBackdrop(map);

      followTheme(map);
      setOutcome({ map, failed: false });
    });
    return (): void => map.remove();
  }, [container, label]);

  return outcome;
}
