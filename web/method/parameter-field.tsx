import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Parameter } from '../../server/http/schemas/parameters.ts';
import type { Address, Navigate } from '../state/use-address.ts';
import { type Draft, parseValue } from './draft.ts';
import { labelOf, sentenceOf } from './wording.ts';

interface Props {
  readonly spec: Parameter;
  readonly draft: Draft;
  readonly address: Address;
  readonly navigate: Navigate;
}

export function ParameterField({ spec, draft, address, navigate }: Props): VNode {
  const { name, unit, meaning } = spec;
  const id = useId();
  // The address cannot hold an empty text, which a field passes through while it is being edited.
  const [isEmptied, setEmptied] = useState(false);
  const value = draft.values[name];
  const isInvalid = draft.invalid.includes(name);
  const set = (text: string): void => {
    setEmptied(text === '');
    navigate({ [name]: text === String(draft.applied[name]) ? null : text }, 'replace');
  };
  const reset = (): void => {
    set(String(spec.default));
    // The button is about to go, and the keyboard's focus would go with it.
    document.getElementById(id)?.focus();
  };
  const isSwitch = typeof spec.default === 'boolean';
  const shared = { id, 'aria-describedby': `${id}-hint`, 'aria-invalid': isInvalid };
  const shownDefault = isSwitch ? (spec.default ? 'on' : 'off') : String(spec.default);

  return (
    <div class={`parameter${draft.changed.includes(name) ? ' changed' : ''}`}>
      <label for={id}>{labelOf(name)}</label>
      {isSwitch ? (
        <input
          {...shared}
          type="checkbox"
          checked={value === true}
          onChange={(event): void => set(String(event.currentTarget.checked))}
        />
      ) : (
        <input
          {...shared}
          type="text"
          inputMode="decimal"
          autocomplete="off"
          value={isEmptied ? '' : (address[name] ?? String(value))}
          onInput={(event): void => set(event.currentTarget.value.replace(',', '.'))}
          onBlur={(): void => setEmptied(false)}
        />
      )}
      <span class="muted">{unit}</span>
      <small id={`${id}-hint`}>
        {isInvalid && <span class="failed">{isSwitch ? 'Choose on or off. ' : 'Enter a number of 0 or more. '}</span>}
        {sentenceOf(meaning)}
        {unit && <span class="unseen">, in {unit}</span>}.{' '}
        {parseValue(address[name] ?? String(value), spec) !== spec.default && (
          <button type="button" class="text-button" onClick={reset}>
            Reset to {shownDefault}
          </button>
        )}
      </small>
    </div>
  );
}
