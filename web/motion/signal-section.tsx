import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Signal, Stream, StreamOutline } from '../../server/http/schemas/motion-view.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { TimeChart } from '../charts/time-chart.tsx';
import { drawable, lengthOf } from '../charts/time-window.ts';
import { formatDate } from '../format.ts';
import type { PageProps } from '../state/page-props.ts';
import { useRequest } from '../state/use-request.ts';
import { Notices } from '../ui/message.tsx';
import { Loaded, Section } from '../ui/sheet.tsx';
import { activityLane } from './activities.ts';
import { getActivities } from './get-activities.ts';
import { RecordingPicker } from './recording-picker.tsx';
import { zoneOf } from './recordings.ts';
import { signalLanes } from './signal-lanes.ts';
import { useWindow } from './use-window.ts';

/** Half a window is loaded beyond each edge, so that a drag has something to show. */
const MARGIN = 0.5;
const BUCKETS = 3000;
const UNITS = { accelerometer: 'm/s²', gyroscope: 'rad/s' };

interface Props extends Pick<PageProps, 'dataset' | 'address' | 'navigate'> {
  readonly stream: Stream;
  readonly outline: StreamOutline;
  readonly participant: string;
  readonly hasPredictions: boolean;
}

export function SignalSection(props: Props): VNode {
  const { dataset, address, stream, outline, participant, hasPredictions } = props;
  const extent = useMemo(() => drawable([stream.firstMs, stream.lastMs]), [stream.firstMs, stream.lastMs]);
  const { window, settled, move } = useWindow(props, outline, extent);
  const [cursorMs, setCursorMs] = useState(() => (Number.isFinite(Number(address.at)) ? Number(address.at) : null));
  const timeZone = zoneOf(stream, dataset.timeZone);
  const request = useRequest(
    (signal) => {
      const marginMs = MARGIN * lengthOf(settled);
      const [fromMs, untilMs] = [settled[0] - marginMs, settled[1] + marginMs];
      const query = { participant, fromMs, untilMs, buckets: BUCKETS };
      return Promise.all([
        getJson<Signal>(datasetUrl(dataset.name, `motion/streams/${stream.id}/signal`, query), signal),
        hasPredictions ? getActivities(dataset.name, participant, [fromMs, untilMs], signal) : null,
      ]);
    },
    [outline, ...settled],
  );
  const lanes = useMemo(() => {
    const [signal = null, predicted] = request.value ?? [];
    return [
      ...signalLanes(signal, UNITS[stream.sensor]),
      ...(hasPredictions ? [activityLane('Predicted', predicted?.stretches ?? [])] : []),
      ...(outline.labels.length > 0 ? [activityLane('True', signal?.labels ?? [])] : []),
    ];
  }, [request.value, outline]);
  const clock =
    timeZone === null
      ? 'This stream’s clock has no dates: its times count from some moment, such as the start of the device.'
      : `Times are in ${timeZone}.`;
  return (
    <Section
      title={timeZone === null ? 'Samples' : `Samples from ${formatDate(window[0], timeZone)}`}
      actions={
        <RecordingPicker
          recordings={outline.recordings}
          extent={extent}
          window={window}
          timeZone={timeZone}
          onWindow={move}
        />
      }
    >
      <div class="signal" aria-busy={request.loading}>
        <TimeChart
          label="Axes and activities"
          timeZone={timeZone}
          extent={extent}
          window={window}
          onWindow={move}
          lanes={lanes}
          cursorMs={cursorMs}
          onCursor={setCursorMs}
        />
      </div>
      {request.error !== null && <Loaded request={request}>{(): null => null}</Loaded>}
      <Notices notices={[`Scroll or pinch to zoom, down to single samples, and drag to move. ${clock}`]} />
    </Section>
  );
}
