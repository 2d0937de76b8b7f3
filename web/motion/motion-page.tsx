import type { VNode } from 'preact';
import type { ParticipantList } from '../../server/http/schemas/datasets.ts';
import type { StreamList } from '../../server/http/schemas/motion-view.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { EraseParticipant } from '../privacy/erase-participant.tsx';
import { useCanManage } from '../state/can-manage.ts';
import type { PageProps } from '../state/page-props.ts';
import { useRequest } from '../state/use-request.ts';
import { Link } from '../ui/link.tsx';
import { Message } from '../ui/message.tsx';
import { ParticipantPicker } from '../ui/participant-picker.tsx';
import { Loaded, Section, Sheet } from '../ui/sheet.tsx';
import { ModelSections } from './model-sections.tsx';
import { streamName } from './stream-section.tsx';
import { StreamView } from './stream-view.tsx';

const FRESH_VIEW = { stream: null, from: null, until: null, at: null };

interface Subject extends StreamList {
  readonly participant: string;
  /** The participant of the address, if another is shown for lack of motion data. */
  readonly passedOver?: string;
  /** How many participants have motion data. */
  readonly total: number;
}

async function loadSubject(dataset: string, wanted: string | undefined, signal: AbortSignal): Promise<Subject | null> {
  const streamsOf = (participant: string): Promise<StreamList> =>
    getJson(datasetUrl(dataset, 'motion/streams', { participant }), signal);
  const [{ participants, total }, own] = await Promise.all([
    getJson<ParticipantList>(datasetUrl(dataset, 'participants', { has: 'samples', limit: 1 }), signal),
    wanted === undefined ? null : streamsOf(wanted),
  ]);
  if (wanted !== undefined && own?.streams.length) return { ...own, participant: wanted, total };
  const participant = participants.at(0)?.id;
  // The last one has just been erased, and the dataset's counts are about to say so.
  if (participant === undefined) return null;
  return { ...(await streamsOf(participant)), participant, passedOver: wanted, total };
}

function NoMotion({ navigate }: Pick<PageProps, 'navigate'>): VNode {
  if (!useCanManage()) return <Message title="This dataset has no motion data" />;
  return (
    <Sheet title="Motion" lead="Accelerometers tell walking, sitting and stairs apart, where positions cannot.">
      <Section
        title="This dataset has no motion data"
        lead="Import exports of Sensor Logger or phyphox, the WISDM or HHAR files, or any table with a time and three axes."
      >
        <pre class="example">{'user,activity,timestamp,x,y,z\np01,Walking,1714523400000,0.41,9.62,1.73'}</pre>
        <p class="muted">
          The activity is optional: with it you can train and score models. Where a user has the id of a participant,
          the activities show on that participant’s timeline too.
        </p>
        <div class="row">
          <Link to={{ page: 'import' }} navigate={navigate} class="button primary">
            Import motion data
          </Link>
          <span class="muted">
            or run <code>modetrail motion import FILE</code>
          </span>
        </div>
      </Section>
    </Sheet>
  );
}

function MotionSheet(props: PageProps): VNode {
  const { dataset, address, navigate } = props;
  const canManage = useCanManage();
  const request = useRequest(
    (signal) => loadSubject(dataset.name, address.participant, signal),
    [dataset, address.participant],
  );
  const subject = request.value;
  const streams = subject?.streams ?? [];
  const stream =
    streams.find(({ id }) => String(id) === address.stream) ?? streams.find(({ isMain }) => isMain) ?? streams.at(0);
  function onErased(): void {
    navigate({ ...FRESH_VIEW, participant: null, day: null }, 'replace');
    props.reloadDatasets();
  }
  const choice = subject && (
    <div class="motion-choice">
      <ParticipantPicker
        dataset={dataset}
        withMotion={subject.total}
        chosen={subject.participant}
        onChoose={(participant): void => navigate({ ...FRESH_VIEW, participant, day: null })}
      />
      {streams.length > 1 && (
        <select
          aria-label="Stream"
          value={stream?.id}
          onChange={(event): void => navigate({ stream: event.currentTarget.value })}
        >
          {streams.map((one) => (
            <option key={one.id} value={one.id}>
              {streamName(one)}
            </option>
          ))}
        </select>
      )}
    </div>
  );
  return (
    <Sheet
      title={subject ? `Motion of participant ${subject.participant}` : 'Motion'}
      lead={
        subject?.passedOver !== undefined &&
        `${subject.passedOver} has no motion data, so this is the first participant who has.`
      }
      actions={choice}
    >
      <Loaded request={request}>
        {(): VNode | null | undefined =>
          subject &&
          stream && <StreamView key={stream.id} {...props} participant={subject.participant} stream={stream} />
        }
      </Loaded>
      {canManage && <ModelSections {...props} />}
      {canManage && subject && (
        <div class="participant-erase">
          <EraseParticipant dataset={dataset.name} participant={subject.participant} onErased={onErased} />
        </div>
      )}
    </Sheet>
  );
}

export function MotionPage(props: PageProps): VNode {
  return props.dataset.samples > 0 ? <MotionSheet {...props} /> : <NoMotion navigate={props.navigate} />;
}
