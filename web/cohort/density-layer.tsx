import { addProtocol, type MapLibreMap, removeProtocol } from 'maplibre-gl';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { datasetUrl, failureOf, messageOf, UNREACHABLE } from '../api/client.ts';
import { formatCount } from '../format.ts';
import { readThemeColours } from '../map/theme.ts';
import { LEG_MODES, type Mode, RULE_MODES } from '../modes.ts';
import { paintTile, type Rgb, topPassesOf } from './paint-tile.ts';
import { useMapView } from './use-map-view.ts';

const DENSITY = 'density';
/** A cell is then one to two pixels wide: sharp, and yet a lone track shows. */
const TILE_PX = 320;
/** At this size of tile, MapLibre's zoom is the tile's. */
const MAP_TILE_PX = 512;

export const MODES_OF_METHOD = { diary: LEG_MODES, rules: RULE_MODES } as const;
export type Method = keyof typeof MODES_OF_METHOD;

interface Props {
  readonly map: MapLibreMap;
  readonly dataset: string;
  readonly method: Method;
  readonly modes: readonly Mode[];
  readonly peakPasses: readonly number[];
}

/** A canvas reads any way of writing a colour. */
function rgbOf(colour: string): Rgb {
  const canvas = new OffscreenCanvas(1, 1).getContext('2d', {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  canvas.fillStyle = colour;
  canvas.fillRect(0, 0, 1, 1);
  const [red, green, blue] = canvas.getImageData(0, 0, 1, 1).data;
  return [red, green, blue];
}

function useThemeColours(): Record<string, string> {
  const [colours, setColours] = useState(readThemeColours);
  useEffect(() => {
    const dark = matchMedia('(prefers-color-scheme: dark)');
    const follow = (): void => setColours(readThemeColours());
    dark.addEventListener('change', follow);
    return (): void => dark.removeEventListener('change', follow);
  }, []);
  return colours;
}

async function fetchRecords(url: string, signal: AbortSignal): Promise<DataView> {
  const response = await fetch(url, { signal }).catch((cause: unknown) => {
    throw new Error(UNREACHABLE, { cause });
  });
  if (!response.ok) throw failureOf(response.status, await response.json().catch(() => null));
  return new DataView(await response.arrayBuffer());
}

/** Draws the density, and gives its legend. */
export function DensityLayer({ map, dataset, method, modes, peakPasses }: Props): VNode {
  const theme = useThemeColours();
  const [error, setError] = useState<string | null>(null);
  const finestZoom = peakPasses.length - 1;
  const tileZoom = Math.round(useMapView(map).zoom + Math.log2(MAP_TILE_PX / TILE_PX));
  const zoom = Math.max(0, Math.min(tileZoom, finestZoom));

  useEffect(() => {
    const colours = MODES_OF_METHOD[method].map((mode) => (modes.includes(mode) ? rgbOf(theme[mode]) : null));
    addProtocol(DENSITY, async ({ url }, { signal }) => {
      const [z, x, y] = url.split('/').slice(-3);
      let records: DataView = new DataView(new ArrayBuffer(0));
      try {
        records = await fetchRecords(datasetUrl(dataset, `tiles/${z}/${x}/${y}`, { method }), signal);
      } catch (failure) {
        if (!signal.aborted) setError(messageOf(failure));
      }
      return { data: await createImageBitmap(paintTile(records, colours, topPassesOf(peakPasses[Number(z)]))) };
    });
    setError(null);
    map.addSource(DENSITY, {
      type: 'raster',
      tiles: [`${DENSITY}://{z}/{x}/{y}`],
      tileSize: TILE_PX,
      maxzoom: finestZoom,
    });
    map.addLayer({ id: DENSITY, type: 'raster', source: DENSITY, paint: { 'raster-fade-duration': 0 } });
    return (): void => {
      if (map.getLayer(DENSITY)) map.removeLayer(DENSITY).removeSource(DENSITY);
      removeProtocol(DENSITY);
    };
  }, [map, dataset, method, modes, peakPasses, finestZoom, theme]);

  return (
    <>
      <div class="cohort-key">
        <span>1</span>
        <span class="cohort-ramp" />
        <span>{formatCount(topPassesOf(peakPasses[zoom]))}+ passes</span>
      </div>
      <p class="muted">
        How often trips cross each spot, whatever the rate of recording, in the colour of the commonest mode. Stays do
        not count.
      </p>
      {error && (
        <p class="failed" role="alert">
          Parts of the map are missing. {error}
        </p>
      )}
    </>
  );
}
