import type { VNode } from 'preact';
import { useId } from 'preact/hooks';

export interface Segment<Value> {
  readonly value: Value;
  readonly label: string;
  readonly hint?: string;
}

interface Props<Value> {
  readonly label: string;
  readonly segments: readonly Segment<Value>[];
  readonly chosen: Value;
  readonly onChoose: (value: Value) => void;
}

/** One choice among a few, side by side. */
export function Segments<Value extends string>({ label, segments, chosen, onChoose }: Props<Value>): VNode {
  const group = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {segments.map(({ value, label, hint }) => (
        <label key={value} title={hint}>
          <input type="radio" name={group} checked={value === chosen} onChange={(): void => onChoose(value)} />
          {label}
        </label>
      ))}
    </div>
  );
}
