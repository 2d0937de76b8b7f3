import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Session } from '../../server/http/schemas/access.ts';
import { apiUrl, getJson, onUnknownCaller } from '../api/client.ts';
import { CanManage } from '../state/can-manage.ts';
import { useRequest } from '../state/use-request.ts';
import { Failure } from '../ui/message.tsx';
import type { Login } from './account.tsx';
import { LoginPage } from './login-page.tsx';

/** Shows the app to those who may use it. `login` is null where none is needed. The address is left alone. */
export function Gate({ children }: { readonly children: (login: Login | null) => VNode }): VNode | null {
  const request = useRequest((signal) => getJson<Session>(apiUrl('session'), signal), []);
  const session = request.value;
  const caller = session?.caller;
  const wasLoggedIn = useRef(false);
  wasLoggedIn.current ||= Boolean(caller);

  useEffect(() => (caller ? onUnknownCaller(request.reload) : undefined), [caller]);

  if (request.error !== null) {
    return (
      <main class="login">
        <Failure title="modetrail could not be loaded" request={request} />
      </main>
    );
  }
  if (session === null) return null;
  if (!caller) return <LoginPage hasEnded={wasLoggedIn.current} onLoggedIn={request.reload} />;
  return (
    <CanManage.Provider value={caller.role === 'manage'}>
      {children(session.isLoginRequired ? { caller } : null)}
    </CanManage.Provider>
  );
}
