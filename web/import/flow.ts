/** The one import of this browser tab. It lives outside the page, which can be left or reloaded meanwhile. */
import { useEffect, useState } from 'preact/hooks';
import type { ImportResult, NewUpload, ReadOptions } from '../../server/http/schemas/imports.ts';
import type { MotionImportResult, MotionOptions } from '../../server/http/schemas/motion-import.ts';
import type { Operation } from '../../server/http/schemas/operations.ts';
import { apiUrl, datasetUrl, messageOf, sendJson } from '../api/client.ts';
import type { ChosenFile } from './chosen-files.ts';
import type { Kind } from './noticed-kind.ts';
import { sendFiles } from './send-files.ts';

/** Files that the server holds, and what the user has said about them. */
export interface Staged {
  readonly upload: string;
  readonly files: number;
  readonly bytes: number;
  /** Undefined until the user has chosen or corrected something. */
  readonly kind?: Kind;
  readonly options: ReadOptions;
  readonly motionOptions?: MotionOptions;
  /** Undefined until the user has chosen. */
  readonly target?: { readonly name: string; readonly isNew: boolean };
}

export type Flow =
  | { readonly step: 'choose'; readonly note?: string; readonly failure?: string }
  | {
      readonly step: 'upload';
      readonly upload?: string;
      readonly files: number;
      readonly bytes: number;
      readonly sentBytes: number;
    }
  | { readonly step: 'check'; readonly staged: Staged; readonly failure?: string }
  | { readonly step: 'import'; readonly dataset: string; readonly operation: Operation; readonly staged?: Staged }
  | { readonly step: 'done'; readonly dataset: string; readonly result: ImportResult | MotionImportResult };

export type FlowAt<Step> = Extract<Flow, { step: Step }>;

export const CANCELLED = 'Cancelled. Nothing was stored.';
const STORAGE_KEY = 'modetrail-import';
const PROGRESS_INTERVAL_MS = 100;

function discard(upload: string | undefined): void {
  // If this fails, the server removes it after an hour.
  if (upload !== undefined) sendJson('DELETE', apiUrl(`uploads/${upload}`)).catch(() => {});
}

function restore(): Flow {
  try {
    const saved: Flow = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '');
    if (saved.step !== 'upload') return saved;
    discard(saved.upload);
    return {
      step: 'choose',
      failure: 'Reloading the page broke off the upload. Nothing was stored: choose the files again.',
    };
  } catch {
    return { step: 'choose' };
  }
}

let flow = restore();
let sending = new AbortController();
const listeners = new Set<(flow: Flow) => void>();

addEventListener('beforeunload', (event) => flow.step === 'upload' && event.preventDefault());

export function setFlow(next: Flow): void {
  flow = next;
  for (const listener of listeners) listener(next);
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(next));
  } catch {
    // Where the browser forbids storage, a reload starts afresh.
  }
}

export function useFlow(): Flow {
  const [seen, setSeen] = useState(flow);
  useEffect(() => {
    listeners.add(setSeen);
    setSeen(flow);
    return (): void => void listeners.delete(setSeen);
  }, []);
  return seen;
}

export function isBusy({ step }: Flow): boolean {
  return step === 'upload' || step === 'import';
}

/** Breaks off an upload, or drops one that waits. */
export function abandon(ending: Omit<FlowAt<'choose'>, 'step'> = { note: CANCELLED }): void {
  sending.abort();
  discard(flow.step === 'upload' ? flow.upload : flow.step === 'check' ? flow.staged.upload : undefined);
  setFlow({ step: 'choose', ...ending });
}

/** Uploads files. They join those that are being checked. */
export async function offerFiles(choosing: ChosenFile[] | Promise<ChosenFile[]>): Promise<void> {
  if (isBusy(flow)) return;
  const before = flow.step === 'check' ? flow.staged : undefined;
  sending = new AbortController();
  const { signal } = sending;
  setFlow({ step: 'upload', upload: before?.upload, files: 0, bytes: 0, sentBytes: 0 });
  let reporting: number | undefined;
  try {
    const files = await choosing;
    if (files.length === 0 && before === undefined) throw new Error('There are no files in that folder.');
    const bytes = files.reduce((sum, { file }) => sum + file.size, 0);
    const { upload } = before ?? (await sendJson<NewUpload>('POST', apiUrl('uploads'), { bytes }));
    if (signal.aborted) return discard(upload);
    let sentBytes = 0;
    const report = (): void => {
      if (!signal.aborted) setFlow({ step: 'upload', upload, files: files.length, bytes, sentBytes });
    };
    report();
    reporting = window.setInterval(report, PROGRESS_INTERVAL_MS);
    await sendFiles(upload, files, signal, (more) => {
      sentBytes += more;
    });
    const sizes = { files: files.length + (before?.files ?? 0), bytes: bytes + (before?.bytes ?? 0) };
    setFlow({ step: 'check', staged: { options: {}, ...before, upload, ...sizes } });
  } catch (error) {
    if (!signal.aborted) abandon({ failure: `${messageOf(error)} Nothing was stored.` });
  } finally {
    clearInterval(reporting);
  }
}

/** Goes back to where the user can mend the cause. */
export function failImport(failure: string, staged: Staged | undefined): void {
  setFlow(staged ? { step: 'check', staged, failure } : { step: 'choose', failure });
}

let isStarting = false;

/** Imports what is staged, or else the demo. */
export async function startImport(dataset: string, staged?: Staged): Promise<void> {
  if (isStarting) return;
  isStarting = true;
  const url = datasetUrl(dataset, `imports/${staged ? (staged.kind ?? 'points') : 'demo'}`);
  const body = staged && {
    ...(staged.kind === 'motion' ? staged.motionOptions : staged.options),
    upload: staged.upload,
  };
  try {
    const operation = await sendJson<Operation>('POST', url, body, { headers: { prefer: 'respond-async' } });
    setFlow({ step: 'import', dataset, operation, staged });
  } catch (error) {
    failImport(messageOf(error), staged);
  } finally {
    isStarting = false;
  }
}
