import { open } from 'node:fs/promises';
import { PMTiles, type RangeResponse, TileType } from 'pmtiles';
import { tileSet } from '../schemas/basemap.ts';
import type { Basemap } from './basemap.ts';

/** The page has styles for the layers of OpenMapTiles and of Protomaps, which it tells apart by these. */
const ROAD_LAYERS = ['transportation', 'roads'];
const PICTURES = [TileType.Png, TileType.Jpeg, TileType.Webp, TileType.Avif];

/** A local PMTiles file: a street map that tells nobody what is being viewed. */
export async function openTileFile(path: string): Promise<Basemap> {
  const file = await open(path);
  try {
    const archive = new PMTiles({
      getKey: (): string => path,
      async getBytes(offset: number, length: number): Promise<RangeResponse> {
        const bytes = new Uint8Array(length);
        await file.read(bytes, 0, length, offset);
        return { data: bytes.buffer };
      },
    });
    const { tileType, minZoom, maxZoom, minLon, minLat, maxLon, maxLat } = await archive.getHeader();
    const { attribution, vector_layers } = tileSet
      .partial()
      .pick({ attribution: true, vector_layers: true })
      .parse(await archive.getMetadata());
    const hasRoads = tileType === TileType.Mvt && vector_layers?.some(({ id }) => ROAD_LAYERS.includes(id));
    if (!hasRoads && !PICTURES.includes(tileType)) {
      throw new Error('its tiles are neither pictures nor vector tiles of Protomaps or OpenMapTiles');
    }
    const extent = { minzoom: minZoom, maxzoom: maxZoom, bounds: [minLon, minLat, maxLon, maxLat] };
    const tiles = ['api/v1/basemap/{z}/{x}/{y}'];
    return {
      choice: {
        kind: 'file',
        providers: [],
        tileSet: { tiles, ...extent, attribution, vector_layers: hasRoads ? vector_layers : undefined },
      },
      async tile(zoom: number, x: number, y: number): Promise<Uint8Array | undefined> {
        const tile = Math.max(x, y) < 2 ** zoom ? await archive.getZxy(zoom, x, y) : undefined;
        return tile && new Uint8Array(tile.data);
      },
      close: (): Promise<void> => file.close(),
    };
  } catch (error) {
    await file.close();
    throw error;
  }
}
