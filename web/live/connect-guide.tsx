import { Fragment, type VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { NewTokens, Session } from '../../server/http/schemas/access.ts';
import { apiUrl, getJson, messageOf, sendJson } from '../api/client.ts';
import type { Navigate } from '../state/use-address.ts';
import { useRequest } from '../state/use-request.ts';
import { Link } from '../ui/link.tsx';
import { Alert } from '../ui/message.tsx';
import { Loaded, Section, Sheet } from '../ui/sheet.tsx';
import { type Phone, recorderLink, settingsOf } from './app-settings.ts';

const STAND_IN_TOKEN = 'TOKEN';
const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

function Reach(): VNode | null {
  if (LOOPBACK.test(location.hostname)) {
    return (
      <p class="note">
        <span>
          These addresses work only on this computer. For phones, put <code>modetrail serve</code> behind HTTPS, and
          open this page by that address.
        </span>
      </p>
    );
  }
  if (isSecureContext) return null;
  return (
    <p class="failure">
      Without HTTPS, others on the network can read positions and tokens, and the recorder does not work.
    </p>
  );
}

function Apps({ phone }: { readonly phone: Phone }): VNode {
  const link = recorderLink(phone);
  const open = phone.token !== STAND_IN_TOKEN && (
    <a class="button" href={link} target="_blank" rel="noreferrer">
      Open the recorder
    </a>
  );
  const recorder = {
    name: 'The recorder',
    lead: 'Positions and motion with a label, from the phone’s browser while it is open. There is nothing to install.',
    settings: [['Link', link]],
  };
  return (
    <>
      {[recorder, ...settingsOf(phone)].map((app) => (
        <Section key={app.name} title={app.name} lead={app.lead} actions={app === recorder && open}>
          <dl class="values connect-settings">
            {app.settings.map(([name, value]) => (
              <Fragment key={name}>
                <dt>{name}</dt>
                <dd>
                  <code>{value}</code>
                </dd>
              </Fragment>
            ))}
          </dl>
        </Section>
      ))}
    </>
  );
}

interface SettingsProps {
  readonly dataset: string;
  readonly needsToken: boolean;
  readonly onToken: () => void;
}

function Settings({ dataset, needsToken, onToken }: SettingsProps): VNode {
  const [typed, setTyped] = useState('p01');
  const [made, setMade] = useState<{ participant: string; token?: string; id?: number; failure?: string } | null>(null);
  const participant = typed.trim();
  const own = made?.participant === participant ? made : null;
  const canMake = needsToken && (own === null || own.failure !== undefined);

  function makeToken(event: Event): void {
    event.preventDefault();
    if (!canMake) return;
    setMade({ participant });
    onToken();
    sendJson<NewTokens>('POST', apiUrl('tokens'), { role: 'send', dataset, participants: [participant] }).then(
      ({ tokens: [{ token, id }] }) => setMade({ participant, token, id }),
      (error: unknown) => setMade({ participant, failure: messageOf(error) }),
    );
  }
  return (
    <>
      <Section
        title="Whose phone is it?"
        lead={needsToken && 'Each phone needs a token, which can send for one participant and read nothing.'}
      >
        <form class="connect-form" onSubmit={makeToken}>
          <label class="field">
            <span>Participant</span>
            <input
              type="text"
              required
              maxLength={200}
              value={typed}
              onInput={({ currentTarget }): void => setTyped(currentTarget.value)}
            />
          </label>
          {needsToken && (
            <button type="submit" class="button primary" aria-disabled={!canMake}>
              Make a token
            </button>
          )}
        </form>
        {own?.token && (
          <p role="status">The settings below now hold token {own.id}. Pass them on now: it cannot be shown again.</p>
        )}
        {own?.failure && <Alert>{own.failure}</Alert>}
        <Reach />
      </Section>
      <Apps phone={{ dataset, participant, token: needsToken ? (own?.token ?? STAND_IN_TOKEN) : null }} />
    </>
  );
}

interface Props {
  readonly dataset: string;
  readonly hasPhones: boolean;
  readonly navigate: Navigate;
}

export function ConnectGuide({ dataset, hasPhones, navigate }: Props): VNode {
  const session = useRequest((signal) => getJson<Session>(apiUrl('session'), signal), []);
  // Another phone's first message must not take a token off the screen.
  const stay = (): void => navigate({ view: 'connect' }, 'replace');
  const back = hasPhones && (
    <Link to={{ view: null }} navigate={navigate} class="button">
      Show the phones
    </Link>
  );
  return (
    <Sheet
      title="Connect a phone"
      lead={
        hasPhones
          ? `Any one of these ways sends to “${dataset}”.`
          : `No phone has sent to “${dataset}” yet. Set one up in any of these ways, and it appears here by itself.`
      }
      actions={back}
    >
      <Loaded request={session}>
        {({ isLoginRequired }): VNode => <Settings dataset={dataset} needsToken={isLoginRequired} onToken={stay} />}
      </Loaded>
    </Sheet>
  );
}
