import { useState } from 'preact/hooks';
import { uploadFile } from '../api/client.ts';
import { messageOf } from '../api/http.ts';
import type { UploadResult } from '../types.ts';

export const DEFAULT_DATASET = 'default';

export type UploadState = { readonly file: File } & (
  | { readonly step: 'choosing' }
  | { readonly step: 'sending'; readonly sentFraction: number; readonly cancel: () => void }
  | { readonly step: 'done'; readonly result: UploadResult }
  | { readonly step: 'failed'; readonly message: string }
);

export interface Upload {
  readonly state: UploadState | null;
  readonly busy: boolean;
  /** Takes the files that the user picked or dropped. */
  readonly offer: (files: readonly File[]) => void;
  readonly send: (file: File, dataset: string) => void;
  readonly dismiss: () => void;
}

export function useUpload(appIsEmpty: boolean, onImported: (dataset: string, result: UploadResult) => void): Upload {
  const [state, setState] = useState<UploadState | null>(null);
  const busy = state?.step === 'sending';

  function send(file: File, dataset: string): void {
    const controller = new AbortController();
    const report = (sentFraction: number): void =>
      setState({ step: 'sending', file, sentFraction, cancel: (): void => controller.abort() });
    report(0);
    uploadFile(dataset, file, controller.signal, report).then(
      (result) => {
        setState({ step: 'done', file, result });
        onImported(dataset, result);
      },
      (error: unknown) =>
        setState(controller.signal.aborted ? null : { step: 'failed', file, message: messageOf(error) }),
    );
  }

  function offer(files: readonly File[]): void {
    if (busy || files.length === 0) return;
    const [file] = files;
    if (files.length > 1) {
      const message = `Upload one file at a time, or import all ${files.length} with “modetrail import”.`;
      setState({ step: 'failed', file, message });
    } else if (appIsEmpty) {
      send(file, DEFAULT_DATASET);
    } else {
      // Points cannot be taken out of a dataset again, so a stray drop must not add to one unasked.
      setState({ step: 'choosing', file });
    }
  }

  return { state, busy, offer, send, dismiss: (): void => setState(null) };
}
