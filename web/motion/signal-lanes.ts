import type { Signal } from '../../server/http/schemas/motion-view.ts';
import type { LineLane, Series } from '../charts/time-chart.tsx';
import { valueRange } from '../charts/time-decimation.ts';

const AXES = ['x', 'y', 'z'] as const;
const AXIS_HEIGHT_PX = 96;

/** A line that runs to both ends of each bucket, and breaks at gaps. */
function seriesOf(signal: Signal | null, axis: (typeof AXES)[number]): Series {
  const timeMs: number[] = [];
  const values: (number | null)[] = [];
  signal?.startMs.forEach((startMs, row) => {
    const [min, max] = [signal[axis].min[row], signal[axis].max[row]];
    if (signal.isAfterGap[row] && row > 0) {
      timeMs.push(signal.endMs[row - 1] + 1, startMs - 1);
      values.push(null, null);
    }
    timeMs.push(startMs);
    values.push(min);
    if (min === max && signal.endMs[row] === startMs) return;
    timeMs.push(signal.endMs[row]);
    values.push(max);
  });
  return { label: axis, colour: 'signal', timeMs, values };
}

/** The three axes, on one scale. */
export function signalLanes(signal: Signal | null, unit: string): LineLane[] {
  const series = AXES.map((axis) => seriesOf(signal, axis));
  const shared = {
    kind: 'lines',
    unit,
    heightPx: AXIS_HEIGHT_PX,
    gapMs: Number.POSITIVE_INFINITY,
    range: valueRange(series),
    isDotted: signal?.startMs.every((startMs, row) => startMs === signal.endMs[row]),
  } as const;
  return series.map((one) => ({ ...shared, label: one.label, series: [one] }));
}
