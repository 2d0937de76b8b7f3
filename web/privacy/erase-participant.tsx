import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Erasure } from '../../server/http/schemas/privacy.ts';
import { datasetUrl, messageOf, sendJson } from '../api/client.ts';
import { countOf } from '../format.ts';
import { ConfirmDialog } from '../ui/confirm-dialog.tsx';
import { Alert, Notices } from '../ui/message.tsx';

interface Props {
  /** Its name. */
  readonly dataset: string;
  readonly participant: string;
  /** Called once the report of the erasure has been closed. */
  readonly onErased: () => void;
}

function Report({ erasure: { points, samples, rejects, tokens, notices } }: { readonly erasure: Erasure }): VNode {
  return (
    <>
      <p role="status">
        {countOf(points, 'point')}, {countOf(samples, 'motion sample')}, {countOf(rejects, 'reject')} and{' '}
        {countOf(tokens, 'token')} are gone, with all results.
      </p>
      <Notices notices={notices} />
    </>
  );
}

function EraseDialog({ dataset, participant, onErased, onClose }: Props & { readonly onClose: () => void }): VNode {
  const [state, setState] = useState<{ isErasing?: boolean; erasure?: Erasure; failure?: string }>({});
  const { isErasing = false, erasure, failure } = state;

  function erase(): void {
    setState({ isErasing: true });
    sendJson<Erasure>('DELETE', datasetUrl(dataset, `participants/${encodeURIComponent(participant)}`)).then(
      (erasure) => setState({ erasure }),
      (error) => setState({ failure: messageOf(error) }),
    );
  }

  function closed(dialog: HTMLDialogElement): void {
    // Escape cannot call an erasure back, so its outcome must still be seen.
    if (isErasing) dialog.showModal();
    else onClose();
    if (erasure) onErased();
  }

  return (
    <ConfirmDialog
      label="Erase a participant"
      title={erasure ? `“${participant}” was erased` : `Erase “${participant}”?`}
      closeLabel={erasure ? 'Close' : 'Keep them'}
      confirmLabel={erasure ? null : isErasing ? 'Erasing…' : 'Erase for good'}
      isBusy={isErasing}
      onConfirm={erase}
      onClose={closed}
    >
      {erasure ? (
        <Report erasure={erasure} />
      ) : (
        <p>
          This removes their points and motion data from “{dataset}”, with all results and corrections, the rejects that
          name them, and their phone’s token. It cannot be undone.
        </p>
      )}
      {failure && <Alert>{failure}</Alert>}
    </ConfirmDialog>
  );
}

/** A button that erases a participant, after a confirmation, and says what remains. */
export function EraseParticipant(props: Props): VNode {
  // The dialog stays with the participant that it was opened for, whatever the page shows behind it.
  const [chosen, setChosen] = useState<Props | null>(null);
  return (
    <>
      <button type="button" class="button" onClick={(): void => setChosen(props)}>
        Erase participant…
      </button>
      {chosen && <EraseDialog {...chosen} onErased={props.onErased} onClose={(): void => setChosen(null)} />}
    </>
  );
}
