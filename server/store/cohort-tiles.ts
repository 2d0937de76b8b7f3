import { sql } from 'kysely';
import type { TileAddress } from '../analysis/study/tile-grid.ts';
import { asBuffer } from '../formats/byte-writer.ts';
import type { Db } from './schema.ts';

/** The tiles of one method of one dataset. */
export interface TileSet {
  readonly datasetId: number;
  readonly method: string;
}

export interface StoredTile extends TileAddress {
  readonly peakPasses: number;
  readonly data: Uint8Array;
}

/** The tiles of one zoom. The `turned` columns are counted from Greenwich instead of the antimeridian. */
export interface ZoomExtent {
  readonly z: number;
  readonly peakPasses: number;
  readonly columns: [number, number];
  readonly turnedColumns: [number, number];
  readonly rows: [number, number];
}

/** For each address its tile's data, or null. */
export async function readTiles(
  db: Db,
  { datasetId, method }: TileSet,
  addresses: readonly TileAddress[],
): Promise<(Uint8Array | null)[]> {
  const all = (key: keyof TileAddress): number[] => addresses.map((address) => address[key]);
  const { rows } = await sql<{ data: Buffer | null }>`
    select (
      select data from cohort_tiles where dataset_id = ${datasetId} and method = ${method} and (z, x, y) = (a.z, a.x, a.y)
    ) as data
    from unnest(${all('z')}::integer[], ${all('x')}::integer[], ${all('y')}::integer[]) with ordinality as a(z, x, y, n)
    order by n`.execute(db);
  return rows.map(({ data }) => data);
}

/** Takes up to 9,000 tiles, for the limit on a query's parameters. */
export async function saveTiles(db: Db, { datasetId, method }: TileSet, tiles: readonly StoredTile[]): Promise<void> {
  if (tiles.length === 0) return;
  const rows = tiles.map(({ peakPasses, data, ...address }) => ({
    dataset_id: datasetId,
    method,
    ...address,
    peak_passes: peakPasses,
    data: asBuffer(data),
  }));
  await db
    .insertInto('cohort_tiles')
    .values(rows)
    .onConflict((conflict) =>
      conflict
        .columns(['dataset_id', 'method', 'z', 'x', 'y'])
        .doUpdateSet({ peak_passes: sql`excluded.peak_passes`, data: sql`excluded.data` }),
    )
    .execute();
}

/** From zoom 0 to the finest that has tiles. */
export async function listZoomExtents(db: Db, { datasetId, method }: TileSet): Promise<ZoomExtent[]> {
  const { rows } = await sql<ZoomExtent>`
    select z, max(peak_passes) as "peakPasses", array[min(x), max(x)] as columns, array[min(y), max(y)] as rows,
      array[min(turned), max(turned)] as "turnedColumns"
    from (select *, (x + (1 << z) / 2) % (1 << z) as turned from cohort_tiles) as tiles
    where dataset_id = ${datasetId} and method = ${method}
    group by z order by z`.execute(db);
  return rows;
}
