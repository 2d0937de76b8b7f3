/** Tiles are painted here and not by the server, so that they take the page's colours. docs/cohort.md has their format. */

const TILE_CELLS = 256;
const RECORD_BYTES = 8;
/** The opacity of a cell that was crossed once. */
const FAINTEST = 0.3;

export type Rgb = readonly [red: number, green: number, blue: number];

/** `topPasses` and more are drawn in full. */
function opacityOf(passes: number, topPasses: number): number {
  if (passes <= 1) return FAINTEST * Math.sqrt(passes);
  return Math.min(1, FAINTEST + ((1 - FAINTEST) * Math.log(passes)) / Math.log(topPasses));
}

/** A round number well below the peak, which is often a single junction. */
export function topPassesOf(peakPasses: number): number {
  const wanted = Math.max(5, peakPasses / 5);
  const power = 10 ** Math.floor(Math.log10(wanted));
  return power * ([5, 2].find((step) => step * power <= wanted) ?? 1);
}

/** Each cell takes the colour of its commonest mode, since a blend would be no mode's. Modes with no colour are left out. */
export function paintTile(records: DataView, colours: readonly (Rgb | null)[], topPasses: number): ImageData {
  const image = new ImageData(TILE_CELLS, TILE_CELLS);
  const [totals, most] = [new Float32Array(TILE_CELLS ** 2), new Float32Array(TILE_CELLS ** 2)];
  for (let at = 0; at < records.byteLength; at += RECORD_BYTES) {
    const colour = colours[records.getUint8(at + 2)];
    if (!colour) continue;
    const cell = records.getUint16(at, true);
    const passes = records.getFloat32(at + 4, true);
    totals[cell] += passes;
    image.data[4 * cell + 3] = 255 * opacityOf(totals[cell], topPasses);
    if (passes <= most[cell]) continue;
    most[cell] = passes;
    image.data.set(colour, 4 * cell);
  }
  return image;
}
