import type { ComponentChildren, VNode } from 'preact';
import { formatCount, formatPercent } from '../format.ts';

interface Props<Name extends string> {
  readonly caption: string;
  /** Counts by true class, then by detected class. A class that is neither is left out. */
  readonly counts: Readonly<Partial<Record<Name, Readonly<Partial<Record<Name, number>>>>>>;
  /** In the order of the rows and columns. */
  readonly classes: readonly Name[];
  readonly nameOf?: (name: Name) => ComponentChildren;
}

/** Any darker, and the text of a cell would have too little contrast. */
const STRONGEST_SHADE_PERCENT = 36;

function shareText(part: number, whole: number): string {
  return whole === 0 ? '–' : formatPercent(part / whole);
}

/** True classes down, detected ones across, with recall and precision at the edges. Cells are shaded by row. */
export function ConfusionMatrix<Name extends string>({
  caption,
  counts,
  classes,
  nameOf = String,
}: Props<Name>): VNode {
  const count = (truth: Name, detected: Name): number => counts[truth]?.[detected] ?? 0;
  const labelled = (truth: Name): number => classes.reduce((sum, detected) => sum + count(truth, detected), 0);
  const found = (detected: Name): number => classes.reduce((sum, truth) => sum + count(truth, detected), 0);
  const rows = classes.filter((name) => labelled(name) > 0);
  const columns = classes.filter((name) => labelled(name) + found(name) > 0);

  function cell(truth: Name, detected: Name): VNode {
    const share = count(truth, detected) / labelled(truth);
    const kind = truth === detected ? 'correct' : share === 0 ? 'muted' : 'mistaken';
    return (
      <td key={detected} class={kind} style={{ '--shade': `${STRONGEST_SHADE_PERCENT * Math.sqrt(share)}%` }}>
        {formatCount(count(truth, detected))}
        {share > 0 && <small>{formatPercent(share)}</small>}
      </td>
    );
  }

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be within the keyboard's reach
    <section class="table-scroll" aria-label={caption} tabIndex={0}>
      <table class="confusion">
        <caption>{caption}</caption>
        <thead>
          <tr>
            <th scope="col">True ↓ detected →</th>
            {columns.map((name) => (
              <th key={name} scope="col">
                {nameOf(name)}
              </th>
            ))}
            <th scope="col">Recall</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((truth) => (
            <tr key={truth}>
              <th scope="row">{nameOf(truth)}</th>
              {columns.map((detected) => cell(truth, detected))}
              <td>{shareText(count(truth, truth), labelled(truth))}</td>
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">Precision</th>
            {columns.map((name) => (
              <td key={name}>{shareText(count(name, name), found(name))}</td>
            ))}
            <td />
          </tr>
        </tfoot>
      </table>
    </section>
  );
}
