import type { VNode } from 'preact';
import type { Stream, StreamOutline } from '../../server/http/schemas/motion-view.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import type { PageProps } from '../state/page-props.ts';
import { useRequest } from '../state/use-request.ts';
import { Loaded } from '../ui/sheet.tsx';
import { getActivities } from './get-activities.ts';
import { SignalSection } from './signal-section.tsx';
import { StreamSection } from './stream-section.tsx';
import { TimeSection } from './time-section.tsx';

export function StreamView(props: PageProps & { readonly participant: string; readonly stream: Stream }): VNode {
  const { dataset, participant, stream } = props;
  const request = useRequest(
    (signal) =>
      Promise.all([
        getJson<StreamOutline>(
          datasetUrl(dataset.name, `motion/streams/${stream.id}/outline`, { participant }),
          signal,
        ),
        getActivities(dataset.name, participant, null, signal),
      ]),
    [dataset],
  );
  return (
    <Loaded request={request}>
      {([outline, { totals }]): VNode => (
        <>
          <SignalSection {...props} outline={outline} hasPredictions={totals.length > 0} />
          <div class="columns">
            <TimeSection predicted={totals} labels={outline.labels} isMain={stream.isMain} />
            <StreamSection stream={stream} outline={outline} />
          </div>
        </>
      )}
    </Loaded>
  );
}
