import type { VNode } from 'preact';

export interface Tick {
  readonly atPx: number;
  readonly label: string;
}

/** The plotting area within an SVG. */
export interface Plot {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

interface Props {
  readonly plot: Plot;
  readonly xTicks: readonly Tick[];
  readonly yTicks: readonly Tick[];
  /** These need 40 pixels below the plot, and 22 above it. */
  readonly xTitle?: string;
  readonly yTitle?: string;
}

export function Axes({ plot, xTicks, yTicks, xTitle, yTitle }: Props): VNode {
  return (
    <g class="axes">
      {yTicks.map(({ atPx, label }) => (
        <g key={atPx}>
          <line x1={plot.left} x2={plot.right} y1={atPx} y2={atPx} />
          <text x={plot.left - 8} y={atPx + 4} text-anchor="end">
            {label}
          </text>
        </g>
      ))}
      {xTicks.map(({ atPx, label }) => (
        <g key={atPx}>
          <line x1={atPx} x2={atPx} y1={plot.bottom} y2={plot.bottom + 4} />
          <text x={atPx} y={plot.bottom + 17} text-anchor="middle">
            {label}
          </text>
        </g>
      ))}
      <text x={plot.right} y={plot.bottom + 35} text-anchor="end">
        {xTitle}
      </text>
      <text x={0} y={plot.top - 12}>
        {yTitle}
      </text>
    </g>
  );
}
