import type { ComponentChildren, VNode } from 'preact';

interface Props {
  readonly label: string;
  readonly headers: readonly string[];
  /** The headers of the columns that hold numbers. */
  readonly numbers?: readonly string[];
  /** The first cell of a row is its header. */
  readonly rows: readonly (readonly ComponentChildren[])[];
}

export function ScrollingTable({ label, headers, numbers = [], rows }: Props): VNode {
  const classOf = (header: string): string | undefined => (numbers.includes(header) ? 'number' : undefined);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be within the keyboard's reach
    <section class="table-scroll" aria-label={label} tabIndex={0}>
      <table>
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
      </table>
    </section>
  );
}
