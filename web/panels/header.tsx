import type { ComponentChildren, VNode } from 'preact';
import type { Dataset } from '../types.ts';

interface Props {
  readonly datasets: readonly Dataset[];
  readonly chosen: Dataset | undefined;
  readonly onChoose: (name: string) => void;
  readonly children: ComponentChildren;
}

export function Header({ datasets, chosen, onChoose, children }: Props): VNode {
  return (
    <header class="header">
      <h1>
        <img src="icon.svg" alt="" width={26} height={26} />
        <span>modetrail</span>
      </h1>
      {datasets.length > 0 && (
        <label class="dataset-choice">
          <span class="muted">Dataset</span>
          <select value={chosen?.name ?? ''} onChange={(event): void => onChoose(event.currentTarget.value)}>
            {!chosen && <option value="">Choose…</option>}
            {datasets.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      {children}
    </header>
  );
}
