import type { ComponentChildren, VNode } from 'preact';
import { type AddressChange, hrefOf, type Navigate } from '../state/use-address.ts';

interface Props {
  readonly to: AddressChange;
  readonly navigate: Navigate;
  readonly isCurrent?: boolean;
  readonly class?: string;
  readonly children: ComponentChildren;
}

/** A real link, which opens in a new tab as well, but does not load the app again. */
export function Link({ to, navigate, isCurrent, class: className, children }: Props): VNode {
  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    navigate(to);
  }
  return (
    <a href={hrefOf(to)} class={className} aria-current={isCurrent ? 'page' : undefined} onClick={follow}>
      {children}
    </a>
  );
}
