import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Requested } from '../state/use-request.ts';

interface Props {
  readonly title: string;
  readonly lead?: ComponentChildren;
  /** Controls, beside the title. */
  readonly actions?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** A page that scrolls: a title, and sections under it. */
export function Sheet({ title, lead, actions, children }: Props): VNode {
  return (
    <div class="sheet">
      <div class="heading">
        <h2>{title}</h2>
        {actions && <div class="row">{actions}</div>}
        {lead && <p class="muted">{lead}</p>}
      </div>
      {children}
    </div>
  );
}

export function Section({ title, lead, actions, children }: Props): VNode {
  const id = useId();
  return (
    <section class="section" aria-labelledby={id}>
      <div class="heading">
        <h3 id={id}>{title}</h3>
        {actions && <div class="row">{actions}</div>}
        {lead && <p class="muted">{lead}</p>}
      </div>
      {children}
    </section>
  );
}

/** Shows an answer within a section, or that it is loading, or why it failed. */
export function Loaded<Value>({
  request,
  children,
}: {
  readonly request: Requested<Value>;
  readonly children: (value: Value) => ComponentChildren;
}): VNode {
  if (request.error !== null) {
    return (
      <div class="placeholder" role="alert">
        <p class="failed">{request.error}</p>
        <button type="button" class="button" onClick={request.reload}>
          Try again
        </button>
      </div>
    );
  }
  if (request.value !== null) return <>{children(request.value)}</>;
  return (
    <p class="placeholder" role="status">
      Loading…
    </p>
  );
}

/** Headline figures, side by side. */
export function Figures({ figures }: { readonly figures: readonly (readonly [name: string, value: string])[] }): VNode {
  return (
    <dl class="figures">
      {figures.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
