import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TrackLeg } from '../../server/http/schemas/tracks.ts';
import { messageOf } from '../api/client.ts';
import { formatPercent } from '../format.ts';
import { LEG_MODES, type LegMode, MODE_LABELS } from '../modes.ts';
import { useCanManage } from '../state/can-manage.ts';
import { ModeName } from '../ui/swatch.tsx';
import type { View } from './view.ts';

/** Corrects a leg's mode. Choosing the detected one confirms it, which makes it a label for training too. */
export function ModeChooser({ leg, correct }: { readonly leg: TrackLeg } & Pick<View, 'correct'>): VNode {
  const [state, setState] = useState({ isSaving: false, error: '' });
  const detected = (
    <small class="muted">
      Detected: {MODE_LABELS[leg.detectedMode].toLowerCase()}, {formatPercent(leg.confidence, 0)} confidence
    </small>
  );
  if (!useCanManage()) return <p class="mode-detected">{detected}</p>;

  function save(mode: LegMode | null): void {
    if (state.isSaving) return;
    setState({ isSaving: true, error: '' });
    correct(leg.id, mode).then(
      () => setState({ isSaving: false, error: '' }),
      (error: unknown) => setState({ isSaving: false, error: messageOf(error) }),
    );
  }

  return (
    <fieldset class="mode-chooser" aria-busy={state.isSaving}>
      <legend>Correct this leg’s mode</legend>
      {LEG_MODES.map((mode) => (
        <button
          key={mode}
          type="button"
          class="button"
          aria-pressed={mode === leg.mode}
          onClick={(): void => save(mode)}
        >
          <ModeName mode={mode} />
        </button>
      ))}
      {detected}
      <button
        type="button"
        class="button"
        aria-disabled={!leg.isCorrected}
        onClick={leg.isCorrected ? (): void => save(null) : undefined}
      >
        Undo
      </button>
      {state.error && (
        <p class="failed" role="alert">
          {state.error}
        </p>
      )}
    </fieldset>
  );
}
