import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { decimate, valueRange } from './time-decimation.ts';
import { type BandLane, formatValue, type Lane, type LineLane } from './time-lanes.ts';
import { type AxisZone, timeTicks } from './time-ticks.ts';
import { clampTime, lengthOf, shareOf, type TimeSpan } from './time-window.ts';

const LANE_GAP_PX = 3;
const AXIS_PX = 16;
const PX_A_DOT = 8;

interface Scene {
  readonly lanes: readonly Lane[];
  readonly window: TimeSpan;
  readonly timeZone: AxisZone;
  readonly widthPx: number;
}

interface Brush extends Scene {
  readonly context: CanvasRenderingContext2D;
  readonly colourOf: (name: string) => string;
}

/** With the gap under it. */
export function laneHeightPx(lane: Lane): number {
  return (lane.kind === 'bands' ? 17 : (lane.heightPx ?? 32)) + LANE_GAP_PX;
}

export function chartHeightPx(lanes: readonly Lane[]): number {
  return lanes.reduce((sum, lane) => sum + laneHeightPx(lane), AXIS_PX);
}

/** Black or white, whichever has more contrast with a colour of the form #rrggbb. */
function inkOn(colour: string): string {
  const linear = (at: number): number => (Number.parseInt(colour.slice(at, at + 2), 16) / 255) ** 2.2;
  return 0.2126 * linear(1) + 0.7152 * linear(3) + 0.0722 * linear(5) > 0.18 ? '#000' : '#fff';
}

function paintBands({ context, colourOf, window, widthPx }: Brush, lane: BandLane, heightPx: number): void {
  const xOf = (timeMs: number): number =>
    Math.round(shareOf(clampTime(timeMs, window), window) * widthPx * devicePixelRatio) / devicePixelRatio;
  context.textAlign = 'center';
  for (const { startMs, endMs, colour, label } of lane.bands) {
    if (endMs < window[0] || startMs > window[1]) continue;
    const leftPx = xOf(startMs);
    const bandPx = Math.max(1, xOf(endMs) - leftPx);
    context.fillStyle = colourOf(colour);
    // A hairline parts neighbours of one colour.
    context.fillRect(leftPx, 0, bandPx > 8 ? bandPx - 1 : bandPx, heightPx);
    if (bandPx < 16 || context.measureText(label).width + 6 > bandPx) continue;
    context.fillStyle = inkOn(context.fillStyle);
    context.fillText(label, leftPx + bandPx / 2, heightPx / 2 + 4);
  }
}

function scaleOf(lane: LineLane): ScaleLinear<number, number> {
  return scaleLinear()
    .domain(lane.range ?? valueRange(lane.series))
    .nice(5)
    .clamp(true);
}

/** What the bottom and the top of a lane stand for. */
export function scaleText(lane: LineLane): string {
  const [low, high] = scaleOf(lane).domain().map(formatValue);
  return `${low}${low === '0' ? '–' : ' to '}${high} ${lane.unit}`;
}

function paintLines({ context, colourOf, window, widthPx }: Brush, lane: LineLane, heightPx: number): void {
  const yOf = scaleOf(lane).range([heightPx - 1, 1]);
  context.fillStyle = colourOf('border');
  context.fillRect(0, Math.round(yOf(0)), widthPx, 1);
  context.lineJoin = 'bevel';
  context.lineCap = 'round';
  for (const series of lane.series) {
    const columns = decimate(series, lane.gapMs, window, widthPx * devicePixelRatio);
    // A line of one device pixel is many times cheaper to draw, which counts where it zigzags in every column.
    context.lineWidth = columns.length > widthPx / 2 ? 1 / devicePixelRatio : 1.25;
    context.strokeStyle = context.fillStyle = colourOf(series.colour);
    const isDotted = lane.isDotted && columns.length * PX_A_DOT < widthPx;
    context.beginPath();
    columns.forEach(({ xPx, isJoined, first, min, max, last }, index) => {
      const x = xPx / devicePixelRatio;
      if (isJoined) context.lineTo(x, yOf(first));
      else context.moveTo(x, yOf(first));
      if (min < max) for (const value of [min, max, last]) context.lineTo(x, yOf(value));
      if (isDotted) context.fillRect(x - 2, yOf(first) - 2, 4, 4);
      else if (!isJoined && !columns[index + 1]?.isJoined) context.fillRect(x - 1, yOf(first) - 1, 2, 2);
    });
    context.stroke();
  }
}

/** Leaves out a label that would run into its neighbour. */
function paintAxis({ context, colourOf, window, widthPx, timeZone }: Brush, topPx: number): void {
  const labelPx = lengthOf(window) < 10_000 ? 84 : lengthOf(window) < 600_000 ? 64 : 54;
  let freePx = 0;
  context.textAlign = 'left';
  for (const { timeMs, label } of timeTicks(window, Math.min(14, widthPx / labelPx), timeZone)) {
    const xPx = Math.round(shareOf(timeMs, window) * widthPx);
    context.fillStyle = colourOf('border');
    context.fillRect(xPx, 0, 1, topPx + 1);
    const textPx = context.measureText(label).width;
    const leftPx = Math.max(0, Math.min(widthPx - textPx, xPx - textPx / 2));
    if (leftPx < freePx) continue;
    context.fillStyle = colourOf('text-muted');
    context.fillText(label, leftPx, topPx + 12);
    freePx = leftPx + textPx + 6;
  }
}

export function paintChart(canvas: HTMLCanvasElement, scene: Scene): void {
  const context = canvas.getContext('2d');
  if (context === null || scene.widthPx === 0) return;
  const style = getComputedStyle(canvas);
  const colours = new Map<string, string>();
  function colourOf(name: string): string {
    const colour = colours.get(name) ?? (style.getPropertyValue(`--${name}`).trim() || style.color);
    colours.set(name, colour);
    return colour;
  }
  const brush = { ...scene, context, colourOf };
  const heightPx = chartHeightPx(scene.lanes);
  canvas.width = Math.round(scene.widthPx * devicePixelRatio);
  canvas.height = Math.round(heightPx * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `11px ${style.fontFamily}`;

  function eachLane(paint: (lane: Lane, heightPx: number) => void): void {
    brush.context.save();
    for (const lane of scene.lanes) {
      paint(lane, laneHeightPx(lane) - LANE_GAP_PX);
      brush.context.translate(0, laneHeightPx(lane));
    }
    brush.context.restore();
  }
  context.fillStyle = colourOf('page');
  eachLane((_, lanePx) => context.fillRect(0, 0, scene.widthPx, lanePx));
  paintAxis(brush, heightPx - AXIS_PX);
  eachLane((lane, lanePx) =>
    lane.kind === 'bands' ? paintBands(brush, lane, lanePx) : paintLines(brush, lane, lanePx),
  );
}

/** Calls back when the same scene would be painted differently. Gives the function that stops this. */
export function watchLooks(repaint: () => void): () => void {
  const stop = new AbortController();
  for (const query of ['(prefers-color-scheme: dark)', `(resolution: ${devicePixelRatio}dppx)`])
    matchMedia(query).addEventListener('change', repaint, { signal: stop.signal });
  document.fonts.addEventListener('loadingdone', repaint, { signal: stop.signal });
  return (): void => stop.abort();
}
