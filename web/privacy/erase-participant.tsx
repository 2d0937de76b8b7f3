import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Erasure } from '../../server/http/schemas/privacy.ts';
import { datasetUrl, messageOf, sendJson } from '../api/client.ts';
import { countOf } from '../format.ts';
import { Notices } from '../ui/message.tsx';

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
  const dialog = useRef<HTMLDialogElement>(null);
  const closer = useRef<HTMLButtonElement>(null);
  const [state, setState] = useState<{ isErasing?: boolean; erasure?: Erasure; failure?: string }>({});
  const { isErasing, erasure, failure } = state;
  useEffect(() => dialog.current?.showModal(), []);
  useEffect(() => closer.current?.focus(), [isErasing]);

  function erase(): void {
    setState({ isErasing: true });
    sendJson<Erasure>('DELETE', datasetUrl(dataset, `participants/${encodeURIComponent(participant)}`)).then(
      (erasure) => setState({ erasure }),
      (error) => setState({ failure: messageOf(error) }),
    );
  }

  function closed(): void {
    // Escape cannot call an erasure back, so its outcome must still be seen.
    if (isErasing) dialog.current?.showModal();
    else onClose();
    if (erasure) onErased();
  }

  return (
    <dialog ref={dialog} class="card erase-dialog" aria-label="Erase a participant" onClose={closed}>
      <h3>{erasure ? `“${participant}” was erased` : `Erase “${participant}”?`}</h3>
      {erasure ? (
        <Report erasure={erasure} />
      ) : (
        <p>
          This removes their points and motion data from “{dataset}”, with all results and corrections, the rejects that
          name them, and their phone’s token. It cannot be undone.
        </p>
      )}
      {failure && (
        <p class="failure" role="alert">
          {failure}
        </p>
      )}
      <div class="row">
        <button
          ref={closer}
          type="button"
          class="button"
          disabled={isErasing}
          onClick={(): void => dialog.current?.close()}
        >
          {erasure ? 'Close' : 'Keep them'}
        </button>
        {!erasure && (
          <button type="button" class="button failed" disabled={isErasing} onClick={erase}>
            {isErasing ? 'Erasing…' : 'Erase for good'}
          </button>
        )}
      </div>
    </dialog>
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
