import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

interface Props {
  readonly label: string;
  readonly title: string;
  readonly children: ComponentChildren;
  readonly closeLabel: string;
  /** Null once there is nothing left to confirm. */
  readonly confirmLabel: string | null;
  readonly isBusy: boolean;
  readonly onConfirm: (close: () => void) => void;
  readonly onClose: (dialog: HTMLDialogElement) => void;
}

/** Asks before something that cannot be undone. */
export function ConfirmDialog(props: Props): VNode {
  const { label, title, children, closeLabel, confirmLabel, isBusy, onConfirm, onClose } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const closer = useRef<HTMLButtonElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  useEffect(() => closer.current?.focus(), [isBusy]);
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      class="card confirm-dialog"
      aria-label={label}
      onClose={(event): void => onClose(event.currentTarget)}
    >
      <h3>{title}</h3>
      {children}
      <div class="row">
        <button ref={closer} type="button" class="button" disabled={isBusy} onClick={close}>
          {closeLabel}
        </button>
        {confirmLabel !== null && (
          <button type="button" class="button failed" disabled={isBusy} onClick={(): void => onConfirm(close)}>
            {confirmLabel}
          </button>
        )}
      </div>
    </dialog>
  );
}
