import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

interface ModelName {
  readonly name: string;
  readonly field: VNode;
  /** What the button says. */
  readonly action: string;
}

/** The name of a model that is to be trained, beside the `models` that exist. */
export function useModelName(
  suggested: string,
  models: readonly { readonly name: string; readonly origin: string }[],
): ModelName {
  const [typed, setTyped] = useState(suggested);
  const name = typed.trim();
  const isTaken = models.some((model) => model.name === name && model.origin !== 'shipped');
  const field = (
    <label class="field">
      <span>Name of the model</span>
      <input
        type="text"
        required
        maxLength={100}
        value={typed}
        onInput={(event): void => setTyped(event.currentTarget.value)}
      />
    </label>
  );
  return { name, field, action: isTaken ? 'Train and replace' : 'Train' };
}
