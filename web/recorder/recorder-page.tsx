import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Session } from '../../server/http/schemas/access.ts';
import { loadCaller } from '../api/caller.ts';
import { useRequest } from '../state/use-request.ts';
import { Loaded, Section } from '../ui/sheet.tsx';
import { type Destination, recall, remember } from './destination.ts';
import { Recorder } from './recorder.tsx';

function DestinationForm({ onChoose }: { readonly onChoose: (destination: Destination) => void }): VNode {
  const query = new URLSearchParams(location.search);
  const suggested = {
    dataset: query.get('dataset') ?? recall('dataset') ?? 'default',
    participant: query.get('participant') ?? recall('participant') ?? '',
  };
  function submit(event: Event): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const [dataset, participant] = (['dataset', 'participant'] as const).map((name) => {
      const value = String(form.get(name)).trim();
      remember(name, value);
      return value;
    });
    onChoose({ dataset, participant });
  }
  const field = (name: keyof Destination, label: string): VNode => (
    <label class="field">
      <span>{label}</span>
      <input
        type="text"
        name={name}
        required
        pattern=".*\S.*"
        maxLength={200}
        autocapitalize="off"
        defaultValue={suggested[name]}
      />
    </label>
  );
  return (
    <Section title="Whose recording is this?" lead="Nothing is recorded until you press Start on the next screen.">
      <form class="recorder-form" onSubmit={submit}>
        {field('dataset', 'Dataset')}
        {field('participant', 'Participant')}
        <button type="submit" class="button primary">
          Continue
        </button>
      </form>
    </Section>
  );
}

function forgetToken(): void {
  remember('token', null);
  location.reload();
}

function ForCaller({ caller, token }: Pick<Session, 'caller'> & { readonly token: string | null }): VNode {
  const [chosen, setChosen] = useState<Destination | null>(null);
  const button = (text: string, onClick: () => void): VNode => (
    <button type="button" class="button" onClick={onClick}>
      {text}
    </button>
  );
  const forget = button('Forget this link on this phone', forgetToken);

  if (caller?.role === 'send') return <Recorder destination={caller} token={token} leave={forget} />;
  if (caller?.role === 'manage') {
    if (chosen === null) return <DestinationForm onChoose={setChosen} />;
    return (
      <Recorder destination={chosen} token={token} leave={button('Change the participant', () => setChosen(null))} />
    );
  }
  return (
    <>
      <Section title={token === null ? 'You need your own link' : 'This link cannot be used to record'}>
        <p>
          Ask whoever runs the study for {token === null ? 'one' : 'a new one'}, and open it on this phone. Anything
          that you recorded and that was not sent will be sent then.
        </p>
      </Section>
      {token !== null && forget}
    </>
  );
}

export function RecorderPage({ token }: { readonly token: string | null }): VNode {
  // Not even the token is sent over a connection that others can read.
  const session = useRequest(
    async (signal) => ({ caller: isSecureContext ? await loadCaller(token, signal) : null }),
    [],
  );
  return (
    <main class="sheet recorder">
      <h1>
        <img src="icon.svg" alt="" width={26} height={26} />
        modetrail recorder
      </h1>
      {isSecureContext ? (
        <Loaded request={{ ...session, error: session.error && 'The study’s server cannot be reached.' }}>
          {({ caller }): VNode => <ForCaller caller={caller} token={token} />}
        </Loaded>
      ) : (
        <Section title="This page needs HTTPS">
          <p>
            Browsers give position and motion only to pages whose address begins with <code>https://</code>. Ask whoever
            runs the study for such a link.
          </p>
        </Section>
      )}
    </main>
  );
}
