import type { LayerSpecification, MapLibreMap, SourceSpecification, StyleSpecification } from 'maplibre-gl';
import type { BasemapChoice, TileSet } from '../../server/http/schemas/basemap.ts';
import { apiUrl, getJson } from '../api/client.ts';
import { BASEMAP_CEILING } from './backdrop.ts';
import { streetLayers } from './street-layers.ts';

export type BasemapStyle = Pick<StyleSpecification, 'sources' | 'layers' | 'glyphs'> & {
  readonly sprite?: readonly { readonly id: string; readonly url: string }[];
};

/** Keeps the names in a user's style apart from ours. */
const PREFIX = 'basemap:';
const STREETS_CREDIT = '<a href="https://www.openstreetmap.org/copyright">© OpenStreetMap</a>';

let choice: Promise<BasemapChoice> | undefined;

export function loadChoice(): Promise<BasemapChoice> {
  choice ??= getJson<BasemapChoice>(apiUrl('basemap')).catch(() => {
    choice = undefined;
    return { kind: 'none' };
  });
  return choice;
}

function styleOfTiles({ tiles, minzoom = 0, maxzoom = 14, bounds, attribution, vector_layers }: TileSet): BasemapStyle {
  const addresses = tiles.map((address) => decodeURI(new URL(address, document.baseURI).href));
  const source = { tiles: addresses, minzoom, maxzoom, ...(bounds && { bounds }) };
  if (vector_layers === undefined) {
    return {
      sources: {
        tiles: { ...source, type: 'raster', tileSize: 256, attribution: attribution ?? '' } as SourceSpecification,
      },
      layers: [{ id: 'pictures', type: 'raster', source: 'tiles' }],
    };
  }
  return {
    sources: {
      tiles: { ...source, type: 'vector', attribution: attribution ?? STREETS_CREDIT } as SourceSpecification,
    },
    layers: streetLayers(
      'tiles',
      vector_layers.map(({ id }) => id),
    ),
  };
}

/** Fails where the provider cannot be reached. */
export async function loadStyle(
  chosen: Exclude<BasemapChoice, { kind: 'none' }>,
  signal: AbortSignal,
): Promise<BasemapStyle> {
  if (chosen.kind === 'style') return chosen.style as BasemapStyle;
  return styleOfTiles(chosen.kind === 'file' ? chosen.tileSet : await getJson<TileSet>(chosen.url, signal));
}

export function addBasemap(map: MapLibreMap, { sources, layers, glyphs, sprite = [] }: BasemapStyle): void {
  if (glyphs !== undefined) map.setGlyphs(glyphs);
  for (const { id, url } of sprite) if (!map.getSprite().some((known) => known.id === id)) map.addSprite(id, url);
  for (const [name, source] of Object.entries(sources)) map.addSource(PREFIX + name, source);
  for (const layer of layers) {
    const source = 'source' in layer && { source: PREFIX + layer.source };
    map.addLayer({ ...layer, ...source, id: PREFIX + layer.id } as LayerSpecification, BASEMAP_CEILING);
  }
}

export function removeBasemap(map: MapLibreMap, { sources, layers }: BasemapStyle): void {
  for (const { id } of layers) if (map.getLayer(PREFIX + id)) map.removeLayer(PREFIX + id);
  for (const name of Object.keys(sources)) if (map.getSource(PREFIX + name)) map.removeSource(PREFIX + name);
}

export function isBasemapSource(sourceId: string | undefined): boolean {
  return sourceId?.startsWith(PREFIX) === true;
}
