import type { ComponentChildren, VNode } from 'preact';
import type { Requested } from '../state/use-request.ts';

export function Message({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="card message" role="status">
      <h2>{title}</h2>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ title, request }: { title: string; request: Requested<unknown> }): VNode {
  return (
    <div class="card message" role="alert">
      <h2 class="failed">{title}</h2>
      <p>{request.error}</p>
      <button type="button" class="button" onClick={request.reload}>
        Try again
      </button>
    </div>
  );
}

export function Notices({ notices }: { notices: readonly string[] }): VNode {
  return (
    <ul class="notices">
      {notices.map((notice) => (
        <li key={notice}>{notice}</li>
      ))}
    </ul>
  );
}

/** What went wrong with something that the user has just asked for. */
export function Alert({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="failure" role="alert">
      {children}
    </p>
  );
}
