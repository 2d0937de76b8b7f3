import { scaleLinear } from 'd3-scale';
import type { VNode } from 'preact';
import type { Aggregates } from '../../server/http/schemas/cohort.ts';
import { Axes } from '../charts/axes.tsx';
import { useWidth } from '../charts/use-width.ts';
import { countOf, formatCount } from '../format.ts';
import { MODE_LABELS } from '../modes.ts';
import { Section } from '../ui/sheet.tsx';
import { ModeName } from '../ui/swatch.tsx';

const HEIGHT_PX = 300;
const GAP_PX = 2;
const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

interface Props {
  readonly modes: Aggregates['modes'];
  readonly timeZone: string;
}

function clockOf(hour: number): string {
  return `${String(hour).padStart(2, '0')}:00`;
}

function tripsAt(modes: Props['modes'], hour: number): number {
  return modes.reduce((sum, { tripsByHour }) => sum + tripsByHour[hour], 0);
}

function describeHour(modes: Props['modes'], hour: number): string {
  const parts = modes
    .filter(({ tripsByHour }) => tripsByHour[hour] > 0)
    .map(({ mode, tripsByHour }) => `${MODE_LABELS[mode]} ${formatCount(tripsByHour[hour])}`);
  return [`${clockOf(hour)}: ${countOf(tripsAt(modes, hour), 'trip')}`, ...parts].join(', ');
}

export function TripsByHour({ modes, timeZone }: Props): VNode {
  const [box, widthPx] = useWidth<HTMLDivElement>();
  const most = Math.max(1, ...HOURS.map((hour) => tripsAt(modes, hour)));
  const plot = { left: 18 + 8 * formatCount(most).length, right: widthPx - 18, top: 8, bottom: HEIGHT_PX - 22 };
  const x = scaleLinear([0, HOURS.length], [plot.left, plot.right]);
  const y = scaleLinear([0, most], [plot.bottom, plot.top]).nice(5);
  return (
    <Section title="Trips by hour" lead={`By main mode and time of departure, in ${timeZone}.`}>
      <div ref={box} class="cohort-hours">
        {widthPx > 0 && (
          <svg width={widthPx} height={HEIGHT_PX} aria-hidden="true">
            <Axes
              plot={plot}
              xTicks={[0, 6, 12, 18, 24].map((hour) => ({ atPx: x(hour), label: clockOf(hour) }))}
              yTicks={y
                .ticks(5)
                .filter(Number.isInteger)
                .map((trips) => ({ atPx: y(trips), label: formatCount(trips) }))}
            />
            {HOURS.map((hour) => (
              <g key={hour}>
                <title>{describeHour(modes, hour)}</title>
                {modes.map(({ mode, tripsByHour }, index) => (
                  <rect
                    key={mode}
                    x={x(hour) + GAP_PX / 2}
                    width={Math.max(1, x(1) - x(0) - GAP_PX)}
                    y={y(tripsAt(modes.slice(0, index + 1), hour))}
                    height={y(0) - y(tripsByHour[hour])}
                    fill={`var(--${mode})`}
                  />
                ))}
              </g>
            ))}
          </svg>
        )}
        <ul class="unseen">
          {HOURS.map((hour) => (
            <li key={hour}>{describeHour(modes, hour)}</li>
          ))}
        </ul>
      </div>
      <div class="row">
        {modes.map(({ mode }) => (
          <ModeName key={mode} mode={mode} />
        ))}
      </div>
    </Section>
  );
}
