import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatCount, formatDuration } from '../format.ts';
import { Alert } from '../ui/message.tsx';
import { Section } from '../ui/sheet.tsx';
import { Table } from '../ui/table.tsx';
import type { Destination } from './destination.ts';
import { type Label, LabelChooser } from './label-chooser.tsx';
import { Sender } from './sender.ts';
import type { SensorState } from './sensors.ts';
import { type Source, useRecording } from './use-recording.ts';

const SOURCES = [
  ['position', 'Position', 'Where this phone is, and when.'],
  ['motion', 'Motion', 'How it shakes and turns. About 35 MB of data an hour.'],
] as const;

function StateText({ state }: { readonly state: SensorState }): VNode {
  return state.isProblem ? (
    <small class="failed" role="alert">
      {state.text}
    </small>
  ) : (
    <small class="muted">{state.text}</small>
  );
}

function Delivery({ sender, onChange }: { readonly sender: Sender; readonly onChange: () => void }): VNode {
  const [isDoomed, setDoomed] = useState(false);
  const { sent, waiting, problems } = sender;
  const isStuck = problems.length > 0 && waiting.points + waiting.samples > 0;
  function discard(): void {
    if (isDoomed) void sender.discard().then(onChange);
    setDoomed(!isDoomed);
  }
  return (
    <Section
      title="Sending"
      lead="What waits is kept on this phone, even if you close the page, and is sent when you are back."
    >
      <Table
        label="Sent and waiting"
        headers={['Data', 'Sent', 'Waiting']}
        numbers={['Sent', 'Waiting']}
        rows={[
          ['Positions', formatCount(sent.points), formatCount(waiting.points)],
          ['Motion samples', formatCount(sent.samples), formatCount(waiting.samples)],
        ]}
      />
      {problems.map((problem) => (
        <Alert key={problem}>{problem}</Alert>
      ))}
      {isStuck && (
        <div class="recorder-actions">
          <button type="button" class="button" onClick={(): void => sender.sendNow()}>
            Try now
          </button>
          <button type="button" class="button failed" onClick={discard} onBlur={(): void => setDoomed(false)}>
            {isDoomed ? 'Really delete it?' : 'Delete what waits'}
          </button>
        </div>
      )}
    </Section>
  );
}

interface Props {
  readonly destination: Destination;
  readonly token: string | null;
  /** Offered while nothing is recorded. */
  readonly leave?: VNode | false;
}

export function Recorder({ destination, token, leave }: Props): VNode {
  const [sender] = useState(() => new Sender(destination, token));
  const [, setChanges] = useState(0);
  const redraw = (): void => setChanges((count) => count + 1);
  useEffect(() => {
    const open = new AbortController();
    void sender.run(open.signal, redraw);
    return (): void => open.abort();
  }, [sender]);

  const [label, setLabel] = useState<Label>({});
  const [sources, setSources] = useState<readonly Source[]>(['position', 'motion']);
  const { seconds, states, start, stop } = useRecording(sender, label);
  const isRecording = seconds !== null;
  const toggle = (source: Source): void =>
    setSources(sources.includes(source) ? sources.filter((other) => other !== source) : [...sources, source]);

  return (
    <>
      <Section
        title={isRecording ? 'Recording' : 'Not recording'}
        actions={isRecording && <span class="recorder-time">{formatDuration(seconds)}</span>}
      >
        <p>
          From Start until Stop, what you tick here goes to <strong>{location.host}</strong>, as participant{' '}
          <strong>{destination.participant}</strong> of the study <strong>{destination.dataset}</strong>. Its
          researchers can see it.
        </p>
        <div>
          {SOURCES.map(([source, name, meaning]) => (
            <label key={source} class="recorder-source">
              <input
                type="checkbox"
                checked={sources.includes(source)}
                disabled={isRecording}
                onChange={(): void => toggle(source)}
              />
              <strong>{name}</strong>
              <StateText state={((isRecording || states[source]?.isProblem) && states[source]) || { text: meaning }} />
            </label>
          ))}
        </div>
        <button
          type="button"
          class={`button recorder-switch ${isRecording ? 'stop' : 'primary'}`}
          disabled={sources.length === 0}
          onClick={isRecording ? stop : (): void => start(sources)}
        >
          {isRecording ? 'Stop' : 'Start'}
        </button>
        <StateText
          state={
            isRecording && states.screen?.isProblem
              ? states.screen
              : { text: 'Keep this page in front. Browsers pause the sensors when it is hidden or the screen is off.' }
          }
        />
      </Section>
      <LabelChooser onChoose={setLabel} />
      <Delivery sender={sender} onChange={redraw} />
      {!isRecording && leave}
    </>
  );
}
