import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { loadCaller } from '../api/caller.ts';
import { apiUrl, messageOf, sendJson } from '../api/client.ts';

interface Props {
  /** Whether a session was open in this page until now. */
  readonly hasEnded: boolean;
  readonly onLoggedIn: () => void;
}

/** A phone's token cannot log in, and leads to the recorder instead. */
async function logIn(token: string): Promise<void> {
  const caller = await loadCaller(token);
  if (caller === null) throw new Error('That token is not known, or has been revoked.');
  if (caller.role === 'send') return location.assign(`record.html#${new URLSearchParams({ token })}`);
  await sendJson('POST', apiUrl('session'), { token });
  if ((await loadCaller(null)) === null) {
    throw new Error('The token is right, but this browser did not keep the login. Allow cookies for this site.');
  }
}

export function LoginPage({ hasEnded, onLoggedIn }: Props): VNode {
  const field = useRef<HTMLInputElement>(null);
  const [state, setState] = useState({ isBusy: false, failure: '' });
  useEffect(() => {
    document.title = 'Log in · modetrail';
    field.current?.focus();
  }, []);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (state.isBusy) return;
    setState({ isBusy: true, failure: '' });
    try {
      await logIn(field.current?.value.trim() ?? '');
      setState({ isBusy: false, failure: '' });
      onLoggedIn();
    } catch (error) {
      setState({ isBusy: false, failure: messageOf(error) });
      field.current?.select();
    }
  }

  return (
    <main class="login">
      <form class="card" onSubmit={submit}>
        <h1>
          <img src="icon.svg" alt="" width={32} height={32} />
          modetrail
        </h1>
        <p role="status">
          {hasEnded
            ? 'Your login has ended. Log in again to go on where you were.'
            : 'This study’s data is private. Log in to see it.'}
        </p>
        <label class="field">
          <span>Token</span>
          <input ref={field} type="password" name="token" autocomplete="current-password" required />
        </label>
        {state.failure && (
          <p class="failed" role="alert">
            {state.failure}
          </p>
        )}
        <button type="submit" class="button primary" aria-disabled={state.isBusy}>
          Log in
        </button>
        <div class="login-help">
          <p class="muted">No token? Ask whoever runs this server. If that is you, make one there:</p>
          <pre class="example">modetrail tokens create --role manage</pre>
        </div>
      </form>
    </main>
  );
}
