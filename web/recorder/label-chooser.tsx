import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { MODE_LABELS } from '../modes.ts';
import { Section } from '../ui/sheet.tsx';

/** What points and samples are labelled with. */
export interface Label {
  readonly mode?: string;
  readonly activity?: string;
}

const OWN = 'Other…';
const MAX_LENGTH = 60;

/** The activities have the names that the shipped model knows. */
const LABELS: Readonly<Record<string, Label>> = {
  'No label': {},
  ...Object.fromEntries(['Sitting', 'Standing'].map((activity) => [activity, { activity }])),
  ...Object.fromEntries(
    ['Walking', 'Jogging', 'Upstairs', 'Downstairs'].map((activity) => [activity, { activity, mode: 'walk' }]),
  ),
  ...Object.fromEntries(
    (['bike', 'bus', 'car', 'rail'] as const).map((mode) => [MODE_LABELS[mode], { activity: MODE_LABELS[mode], mode }]),
  ),
};

export function LabelChooser({ onChoose }: { readonly onChoose: (label: Label) => void }): VNode {
  const [chosen, setChosen] = useState('No label');
  const [own, setOwn] = useState('');

  function choose(name: string, text: string): void {
    setChosen(name);
    setOwn(text);
    const label = text.trim() || undefined;
    onChoose(LABELS[name] ?? { activity: label, mode: label });
  }
  return (
    <Section title="What are you doing?" lead="A label teaches the study’s models. Change it whenever you change.">
      <div class="recorder-labels" role="radiogroup" aria-label="Label">
        {[...Object.keys(LABELS), OWN].map((name) => (
          <label key={name} class="button">
            <input type="radio" name="label" checked={name === chosen} onChange={(): void => choose(name, own)} />
            {name}
          </label>
        ))}
      </div>
      {chosen === OWN && (
        <label class="field">
          <span>Your own label</span>
          {/* Not at each key, or half-typed words would become labels. */}
          <input
            type="text"
            maxLength={MAX_LENGTH}
            enterKeyHint="done"
            defaultValue={own}
            onChange={({ currentTarget }): void => choose(OWN, currentTarget.value)}
          />
          <small role="status">
            {own.trim() ? `The label is “${own.trim()}”.` : 'It counts once you press Enter.'}
          </small>
        </label>
      )}
    </Section>
  );
}
