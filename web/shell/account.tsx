import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Caller } from '../../server/http/schemas/access.ts';
import { apiUrl, messageOf, sendJson } from '../api/client.ts';
import { IconButton } from '../ui/icon.tsx';

export interface Login {
  readonly caller: Caller;
}

/** Who is logged in, and the way out. */
export function Account({ caller }: Login): VNode {
  const [failure, setFailure] = useState('');
  // Loading the page afresh leaves nothing of the data in its memory.
  const logOut = (): void =>
    void sendJson('DELETE', apiUrl('session')).then(
      () => location.reload(),
      (error: unknown) => setFailure(messageOf(error)),
    );
  return (
    <div class="account">
      <span class="muted">
        <span class="unseen">Logged in as </span>
        {caller.role === 'manage' ? 'Manager' : 'Reader'}
      </span>
      <IconButton icon="leave" label="Log out" onClick={logOut} />
      {failure && (
        <p class="card failed" role="alert">
          You are still logged in. {failure}
        </p>
      )}
    </div>
  );
}
