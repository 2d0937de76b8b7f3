import { scaleLinear, scaleSqrt } from 'd3-scale';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { SpeedClustering, SpeedGroup } from '../../server/http/schemas/clusters.ts';
import type { RuleThresholds } from '../../server/http/schemas/parameters.ts';
import { Axes, type Plot } from '../charts/axes.tsx';
import { useWidth } from '../charts/use-width.ts';
import { countOf, formatCount } from '../format.ts';
import { boundaryOf } from './boundaries.ts';
import { type Colouring, histogramOf, paintBars, paintDots, type Scales } from './plot-marks.ts';

interface Props {
  readonly group: SpeedGroup;
  /** Colours the points by its clusters, instead of by the rules. */
  readonly clustering?: SpeedClustering;
  readonly thresholds: RuleThresholds;
  /** Those of the last run, if the boundary may have moved since. */
  readonly applied?: RuleThresholds;
}

const GROUND_TICKS = [0, 1, 2, 4, 10, 20, 30, 50, 100, 200, 500, 1000];
const MIN_TOP_GROUND = 10;
const MIN_TOP_STEP = 2.5;

export function clusterColour(index: number): string {
  return `cluster-${index + 1}`;
}

function colouringOf({ isWalking }: SpeedGroup, clustering: SpeedClustering | undefined): Colouring {
  if (clustering === undefined)
    return { colours: ['walking', 'transit'], classOfPoint: isWalking.map((walks) => Number(!walks)) };
  return {
    colours: clustering.clusters.map((_, index) => clusterColour(index)),
    classOfPoint: clustering.clusterOfPoint,
  };
}

/** What the plot shows, whatever its size and the thresholds. */
interface Content {
  readonly colouring: Colouring;
  readonly topGround: number;
  readonly topY: number;
  /** Instead of dots, where there are no steps. */
  readonly bins?: readonly number[][];
  /** The count of the first bar, if it is cut off: people stand still so much that it would flatten all others. */
  readonly cutOff?: number;
}

function contentOf(group: SpeedGroup, clustering: SpeedClustering | undefined): Content {
  const colouring = colouringOf(group, clustering);
  const topGround = 1.05 * Math.max(MIN_TOP_GROUND, ...group.speedDistance);
  if (group.speedStep) return { colouring, topGround, topY: 1.08 * Math.max(MIN_TOP_STEP, ...group.speedStep) };
  const bins = histogramOf(group.speedDistance, colouring, topGround);
  const [first, ...others] = bins.map((counts) => counts.reduce((sum, count) => sum + count));
  const tallest = Math.max(...others, 1);
  const isCut = first > 2 * tallest;
  return {
    colouring,
    topGround,
    bins,
    topY: 1.2 * Math.max(tallest, isCut ? 0 : first),
    cutOff: isCut ? first : undefined,
  };
}

function paint(canvas: HTMLCanvasElement, scales: Scales, group: SpeedGroup, { colouring, bins }: Content): void {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext('2d');
  if (pen === null) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  const colours = colouring.colours.map((name) => style.getPropertyValue(`--${name}`));
  if (bins) paintBars(pen, scales, bins, colours);
  else paintDots(pen, scales, group, { ...colouring, colours });
}

/** Step speed against ground speed, with the boundary of the rules. With no steps, a histogram of ground speed. */
export function SpeedPlot({ group, clustering, thresholds, applied }: Props): VNode {
  const [box, widthPx] = useWidth<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const content = useMemo(() => contentOf(group, clustering), [group, clustering]);
  const { topGround, topY, cutOff } = content;
  const heightPx = widthPx < 500 ? 300 : 380;
  const plot: Plot = { left: 40, right: Math.max(widthPx - 8, 41), top: 26, bottom: heightPx - 42 };
  const x = scaleSqrt([0, topGround], [plot.left, plot.right]).clamp(true);
  const y = scaleLinear([0, topY], [plot.bottom, plot.top]).clamp(true);

  useEffect(() => {
    const repaint = (): void => void (canvas.current && paint(canvas.current, { x, y }, group, content));
    repaint();
    const dark = matchMedia('(prefers-color-scheme: dark)');
    dark.addEventListener('change', repaint);
    return (): void => dark.removeEventListener('change', repaint);
  }, [content, widthPx]);

  const pathOf = (limits: RuleThresholds): string =>
    `M${boundaryOf(limits, group.hasSteps, topY)
      .map(([ground, step]) => `${x(ground).toFixed(1)},${y(step).toFixed(1)}`)
      .join('L')}`;
  const boundary = pathOf(thresholds);
  const usesSteps = group.hasSteps && !thresholds.ignoreSteps;
  const [lowest, highest] = usesSteps ? [thresholds.minStepSpeed, thresholds.maxStepSpeed] : [0, topY];
  const area = (ground: number, from: number, to: number): string =>
    `M${plot.left},${y(from)}H${x(ground)}V${y(to)}H${plot.left}Z`;
  const subject = group.hasSteps ? 'Step speed against ground speed' : 'Histogram of ground speed';

  return (
    <div
      class="speed-plot"
      ref={box}
      style={{ height: `${heightPx}px` }}
      role="img"
      aria-label={`${subject} for ${countOf(group.speedDistance.length, 'point')}, coloured by ${clustering ? 'cluster' : 'mode'}, with the boundary between walking and transit.`}
    >
      <svg aria-hidden="true">
        {!clustering && <path class="walking-side" d={`${boundary}H${plot.left}V${plot.bottom}Z`} />}
        {!clustering && <path class="transit-side" d={`${boundary}H${plot.right}V${plot.bottom}Z`} />}
        <Axes
          plot={plot}
          xTicks={GROUND_TICKS.filter((tick) => tick <= topGround && (tick === 0 || x(tick) - plot.left > 14)).map(
            (tick) => ({ atPx: x(tick), label: String(tick) }),
          )}
          yTicks={y
            .ticks(5)
            .filter((tick) => group.hasSteps || Number.isInteger(tick))
            .map((tick) => ({ atPx: y(tick), label: formatCount(tick) }))}
          xTitle="Ground speed (m/s, square-root scale)"
          yTitle={group.hasSteps ? 'Step speed (steps/s)' : 'Points'}
        />
      </svg>
      <canvas ref={canvas} />
      <svg aria-hidden="true">
        <path
          class="dropped-side"
          d={area(topGround, 0, topY) + area(thresholds.maxSpeed, lowest, Math.max(lowest, highest))}
        />
        {applied && <path class="boundary applied" d={pathOf(applied)} />}
        {!usesSteps && <path class="boundary static" d={`M${x(thresholds.staticSpeed)},${plot.top}V${plot.bottom}`} />}
        <path class="boundary draft" d={boundary} />
        <text x={plot.left + (widthPx < 500 ? 6 : 16)} y={plot.top + 17}>
          Walking
        </text>
        <text x={plot.right - 8} y={plot.top + 17} text-anchor="end">
          Transit
        </text>
        {cutOff && (
          <text class="remark" x={plot.left + 16} y={plot.top + 36}>
            ← {formatCount(cutOff)}
          </text>
        )}
        {clustering?.clusters.map(({ centroid }, index) => (
          <g
            key={index}
            class="centre"
            transform={`translate(${x(centroid.speed_distance ?? 0)} ${Math.min(y(centroid.speed_step ?? 0), plot.bottom - (group.hasSteps ? 0 : 14))})`}
          >
            <circle r={10} style={{ stroke: `var(--${clusterColour(index)})` }} />
            <text y={4} text-anchor="middle">
              {index + 1}
            </text>
          </g>
        ))}
      </svg>
    </div>
  );
}
