import type { ComponentChildren, VNode } from 'preact';

export function ScrollingTable({
  label,
  children,
}: {
  readonly label: string;
  readonly children: ComponentChildren;
}): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section class="table-scroll import-table" aria-label={label} tabIndex={0}>
      <table>{children}</table>
    </section>
  );
}
