/** The marks of the plot of speeds, which are too many for SVG. */
import type { ScalePower } from 'd3-scale';
import type { SpeedGroup } from '../../server/http/schemas/clusters.ts';

export interface Colouring {
  /** Variables of the style sheets, by class. */
  readonly colours: readonly string[];
  readonly classOfPoint: readonly number[];
}

export interface Scales {
  readonly x: ScalePower<number, number>;
  readonly y: (value: number) => number;
}

const BINS = 56;
const DOT_RADIUS_PX = 2.2;

/** Points by bin and class. The bins are equally wide on the square-root axis. */
export function histogramOf(
  speeds: readonly number[],
  { colours, classOfPoint }: Colouring,
  topSpeed: number,
): number[][] {
  const bins = Array.from({ length: BINS }, () => colours.map(() => 0));
  for (const [point, speed] of speeds.entries()) {
    bins[Math.min(Math.floor(BINS * Math.sqrt(speed / topSpeed)), BINS - 1)][classOfPoint[point]]++;
  }
  return bins;
}

/** Neighbouring classes also differ in shape: round and square by turns. */
export function paintDots(
  pen: CanvasRenderingContext2D,
  { x, y }: Scales,
  group: SpeedGroup,
  { colours, classOfPoint }: Colouring,
): void {
  pen.globalAlpha = 0.6;
  for (const [point, step] of (group.speedStep ?? []).entries()) {
    const [atX, atY] = [x(group.speedDistance[point]), y(step)];
    pen.fillStyle = colours[classOfPoint[point]];
    pen.beginPath();
    if (classOfPoint[point] % 2 === 0) pen.arc(atX, atY, DOT_RADIUS_PX, 0, 2 * Math.PI);
    else pen.rect(atX - DOT_RADIUS_PX, atY - DOT_RADIUS_PX, 2 * DOT_RADIUS_PX, 2 * DOT_RADIUS_PX);
    pen.fill();
  }
}

export function paintBars(
  pen: CanvasRenderingContext2D,
  { x, y }: Scales,
  bins: readonly number[][],
  colours: readonly string[],
): void {
  const [left, right] = x.range();
  const widthPx = (right - left) / bins.length;
  for (const [bin, counts] of bins.entries()) {
    let below = 0;
    for (const [index, count] of counts.entries()) {
      pen.fillStyle = colours[index];
      pen.fillRect(left + bin * widthPx, y(below + count), widthPx - 1, y(below) - y(below + count));
      below += count;
    }
  }
}
