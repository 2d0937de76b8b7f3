/** The container of old Office files: a small file system of sectors, chained by a table. */

const HEADER_BYTES = 512;
const ENTRY_BYTES = 128;
const MINI_SECTOR_BYTES = 64;
/** Smaller streams lie together, in small sectors of their own. */
const MINI_STREAM_BYTES = 4096;
/** This and greater numbers end a chain, or mark a free place. */
const NO_SECTOR = 0xfffffffa;

function wordsOf(bytes: Buffer): number[] {
  return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32LE(4 * index));
}

/** A chain that is longer than there is room for runs in a circle. */
function chainOf(first: number, next: (sector: number) => number, maxLength: number): number[] {
  const chain: number[] = [];
  for (let sector = first; sector < NO_SECTOR; sector = next(sector)) {
    if (chain.push(sector) > maxLength) throw new Error('a chain of sectors has no end');
  }
  return chain;
}

/** The stream of this name, if the file has one. Throws plain errors if it is damaged. */
export function streamIn(file: Buffer, name: string): Buffer | undefined {
  if (file.length < HEADER_BYTES) return undefined;
  const sectorBytes = file.readUInt16LE(30) === 12 ? 4096 : 512;
  const sectors = Math.ceil(file.length / sectorBytes);
  const sectorAt = (sector: number): Buffer => file.subarray((sector + 1) * sectorBytes, (sector + 2) * sectorBytes);
  const lists = chainOf(file.readUInt32LE(68), (sector) => sectorAt(sector).readUInt32LE(sectorBytes - 4), sectors);
  const tableSectors = [file.subarray(76, HEADER_BYTES), ...lists.map((sector) => sectorAt(sector).subarray(0, -4))]
    .flatMap(wordsOf)
    .slice(0, Math.ceil((4 * sectors) / sectorBytes));
  const table = tableSectors.filter((sector) => sector < NO_SECTOR).flatMap((sector) => wordsOf(sectorAt(sector)));
  const read = (first: number): Buffer =>
    Buffer.concat(chainOf(first, (sector) => table[sector], sectors).map(sectorAt));

  const directory = read(file.readUInt32LE(48));
  for (let at = 0; at + ENTRY_BYTES <= directory.length; at += ENTRY_BYTES) {
    if (
      directory
        .toString('utf16le', at, at + 64)
        .split('\0')[0]
        .toLowerCase() !== name.toLowerCase()
    )
      continue;
    const [first, size] = [directory.readUInt32LE(at + 116), directory.readUInt32LE(at + 120)];
    if (size >= MINI_STREAM_BYTES) return read(first).subarray(0, size);
    const miniTable = wordsOf(read(file.readUInt32LE(60)));
    const small = read(directory.readUInt32LE(116));
    const chain = chainOf(first, (sector) => miniTable[sector], MINI_STREAM_BYTES / MINI_SECTOR_BYTES);
    return Buffer.concat(
      chain.map((sector) => small.subarray(sector * MINI_SECTOR_BYTES, (sector + 1) * MINI_SECTOR_BYTES)),
    ).subarray(0, size);
  }
  return undefined;
}
