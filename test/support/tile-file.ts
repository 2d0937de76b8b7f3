import { zxyToTileId } from 'pmtiles';

const HEADER_BYTES = 127;

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
}

const field = (number: number, bytes: number[] | Buffer) => [(number << 3) | 2, ...varint(bytes.length), ...bytes];

/** A vector tile whose layer `water` is one square over all of it. */
export function waterTile() {
  const square = [9, 0, 0, 26, 8192, 0, 0, 8192, 8191, 0, 15].flatMap(varint);
  const feature = [3 << 3, 3, ...field(4, square)];
  return Buffer.from(
    field(3, [15 << 3, 2, ...field(1, Buffer.from('water')), ...field(2, feature), 5 << 3, ...varint(4096)]),
  );
}

/** An uncompressed PMTiles file of one vector tile. */
export function tileFile(tile: Buffer, metadata: object, [zoom, x, y] = [0, 0, 0]) {
  const sections = [
    Buffer.from([1, zxyToTileId(zoom, x, y), 1, tile.length, 1].flatMap(varint)),
    Buffer.from(JSON.stringify(metadata)),
    Buffer.alloc(0),
    tile,
  ];
  const header = Buffer.alloc(HEADER_BYTES);
  header.write('PMTiles\x03');
  let offset = HEADER_BYTES;
  for (const [index, { length }] of sections.entries()) {
    header.writeUInt32LE(offset, 8 + 16 * index);
    header.writeUInt32LE(length, 16 + 16 * index);
    offset += length;
  }
  header.set([1, 1, 1, 1, zoom, zoom], 96);
  for (const [index, degrees] of [-180, -85, 180, 85].entries()) header.writeInt32LE(degrees * 1e7, 102 + 4 * index);
  return Buffer.concat([header, ...sections]);
}
