import type { ComponentChildren, VNode } from 'preact';

interface FrameProps {
  readonly label: string;
  readonly class?: string;
  readonly children: ComponentChildren;
}

interface Props {
  readonly label: string;
  readonly headers: readonly string[];
  /** The headers of the columns that hold numbers. */
  readonly numbers?: readonly string[];
  /** The first cell of a row is its header. */
  readonly rows: readonly (readonly ComponentChildren[])[];
}

/** A table that scrolls sideways where it does not fit. */
export function ScrollingTable({ label, class: className = '', children }: FrameProps): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be within the keyboard's reach
    <section class={`table-scroll ${className}`} aria-label={label} tabIndex={0}>
      <table>{children}</table>
    </section>
  );
}

/** Plain rows under one line of headers. */
export function Table({ label, headers, numbers = [], rows }: Props): VNode {
  const classOf = (header: string): string | undefined => (numbers.includes(header) ? 'number' : undefined);
  return (
    <ScrollingTable label={label}>
      <thead>
        <tr>
          {headers.map((header) => (
            <th key={header} scope="col" class={classOf(header)}>
              {header}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells], row) => (
          <tr key={row}>
            <th scope="row">{name}</th>
            {headers.slice(1).map((header, column) => (
              <td key={header} class={classOf(header)}>
                {cells[column]}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </ScrollingTable>
  );
}
