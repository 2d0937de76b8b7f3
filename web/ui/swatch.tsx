import type { VNode } from 'preact';
import { MODE_LABELS, type Mode } from '../modes.ts';

/** `colour` names a variable of styles/theme.css. */
export function Swatch({ colour }: { readonly colour: string }): VNode {
  return <span class="swatch" style={{ background: `var(--${colour})` }} />;
}

/** A mode's name beside its colour, since colour alone says too little. */
export function ModeName({ mode }: { readonly mode: Mode }): VNode {
  return (
    <span class="named">
      <Swatch colour={mode} />
      {MODE_LABELS[mode]}
    </span>
  );
}
