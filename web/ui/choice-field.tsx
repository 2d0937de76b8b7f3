import type { VNode } from 'preact';

export type Choices<Value> = readonly (readonly [value: Value, label: string])[];

interface Props<Value> {
  readonly label: string;
  /** What no choice means. */
  readonly unset: string;
  readonly choices: Choices<Value>;
  readonly value: Value | undefined;
  readonly onChoose: (value: Value | undefined) => void;
}

export function ChoiceField<Value extends string>({ label, unset, choices, value, onChoose }: Props<Value>): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <select
        value={value ?? ''}
        onChange={({ currentTarget }): void => onChoose((currentTarget.value as Value) || undefined)}
      >
        <option value="">{unset}</option>
        {choices.map(([choice, name]) => (
          <option key={choice} value={choice}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

/** The zones that the browser knows, after those that are likely. */
export function zoneChoices(likely: readonly (string | undefined)[]): Choices<string> {
  const zones = new Set([...likely, 'UTC', ...Intl.supportedValuesOf('timeZone')]);
  return [...zones].filter((zone) => zone !== undefined).map((zone) => [zone, zone]);
}
