import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { readTrack } from './api/client.ts';
import { type ShownTrack, TrackMap } from './map/track-map.tsx';
import { Legend } from './panels/legend.tsx';
import { Failure, Message } from './panels/message.tsx';
import { ParticipantPicker } from './panels/participant-picker.tsx';
import { Toolbar } from './panels/toolbar.tsx';
import { type Requested, useRequest } from './state/use-request.ts';
import type { Navigate, View } from './state/use-view.ts';
import type { Dataset, Selection } from './types.ts';

interface Props {
  readonly dataset: Dataset;
  readonly view: View;
  readonly navigate: Navigate;
}

/** One participant's map, beside the list of all. A new `dataset` object, as after an upload, reloads both. */
export function ParticipantPage({ dataset, view, navigate }: Props): VNode {
  const selection: Selection = { ...view, dataset: dataset.name };
  const { participant, day, table } = selection;
  // Only a narrow screen ever hides the list.
  const [listOpen, setListOpen] = useState(false);

  const request = useRequest<ShownTrack | null>(
    async (signal) =>
      participant !== null && dataset.analysed ? { ...(await readTrack(selection, signal)), selection } : null,
    [dataset, participant, day, table],
  );
  const track = request.value;

  useEffect(() => {
    document.title = `${participant ?? dataset.name} · modetrail`;
  }, [participant, dataset.name]);

  return (
    <div class="participant-page" data-list-open={listOpen}>
      <Toolbar
        selection={selection}
        dataset={dataset}
        days={track?.days ?? []}
        navigate={navigate}
        listOpen={listOpen}
        onToggleList={(): void => setListOpen(!listOpen)}
      />
      <ParticipantPicker
        dataset={dataset}
        chosen={participant}
        onChoose={(id, history): void => {
          navigate({ participant: id, day: id === participant ? day : null }, history);
          setListOpen(false);
        }}
      />
      <section class="stage" aria-label="Track" aria-busy={request.loading}>
        <TrackMap track={track} timeZone={dataset.timeZone} />
        {track && <Legend track={track} />}
        <Obstacle dataset={dataset} request={request} />
      </section>
    </div>
  );
}

/** Says why the map is empty, when it is. */
function Obstacle({ dataset, request }: { dataset: Dataset; request: Requested<ShownTrack | null> }): VNode | null {
  if (dataset.participants === 0) return <Message title="This dataset is empty">Upload a CSV to fill it.</Message>;
  if (!dataset.analysed) {
    return (
      <Message title="This dataset has not been analysed yet">
        Run <code>modetrail analyse --dataset {dataset.name}</code>, then reload this page.
      </Message>
    );
  }
  if (request.error) return <Failure title="The track could not be loaded" request={request} />;
  const track = request.value;
  if (request.loading || !track || track.rows > 0) return null;
  if (track.counts.walking > 0) {
    return (
      <Message title="Nothing is left after cleaning">Every point here is a walk. See them in Classified.</Message>
    );
  }
  if (track.days.length > 0) return <Message title="No points on this day">Choose another day above.</Message>;
  return (
    <Message title="No classified points">
      Either the rules kept none of this participant’s points, or they were imported after the last analysis.
    </Message>
  );
}
