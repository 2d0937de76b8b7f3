import type { VNode } from 'preact';
import type { Stream, StreamOutline } from '../../server/http/schemas/motion-view.ts';
import { formatCount, formatDuration, formatRate } from '../format.ts';
import { Figures, Section } from '../ui/sheet.tsx';

function deviceOf({ deviceType, deviceModel, device }: Stream): string {
  return [deviceType === 'phone' ? 'Phone' : 'Watch', deviceModel, device].filter(Boolean).join(' · ');
}

export function streamName(stream: Stream): string {
  const lacksGravity = stream.sensor === 'accelerometer' && !stream.hasGravity;
  return `${deviceOf(stream)} · ${stream.sensor}${lacksGravity ? ' without gravity' : ''}`;
}

export function StreamSection({
  stream,
  outline,
}: {
  readonly stream: Stream;
  readonly outline: StreamOutline;
}): VNode {
  return (
    <Section title="This stream">
      <Figures
        figures={[
          ['Samples', formatCount(stream.samples)],
          ['Recorded', formatDuration(outline.recordedS)],
          ['Mean rate', formatRate(outline.rateHz)],
        ]}
      />
      <dl class="values">
        <dt>Device</dt>
        <dd>{deviceOf(stream)}</dd>
        <dt>Sensor</dt>
        <dd>{stream.sensor === 'accelerometer' ? 'Accelerometer' : 'Gyroscope'}</dd>
        {stream.sensor === 'accelerometer' && (
          <>
            <dt>Gravity</dt>
            <dd>{stream.hasGravity ? 'Included' : 'Taken out by the device'}</dd>
          </>
        )}
      </dl>
    </Section>
  );
}
