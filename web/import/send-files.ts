import { apiUrl, failureOf, UNREACHABLE } from '../api/client.ts';
import type { ChosenFile } from './chosen-files.ts';

/** A browser opens six connections to a server. Two stay free for the rest of the app. */
const FILES_AT_ONCE = 4;

/** `fetch` tells nothing of an upload's progress. The browser streams the file from disk. */
function sendFile(
  upload: string,
  { file, path }: ChosenFile,
  signal: AbortSignal,
  onSent: (bytes: number) => void,
): Promise<void> {
  const request = new XMLHttpRequest();
  const abort = (): void => request.abort();
  let sentBytes = 0;
  const reach = (bytes: number): void => {
    onSent(bytes - sentBytes);
    sentBytes = bytes;
  };
  return new Promise<void>((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', abort);
    request.open('POST', apiUrl(`uploads/${upload}/files`, { filename: path }));
    request.setRequestHeader('content-type', 'application/octet-stream');
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded }): void => reach(loaded);
    request.onload = (): void =>
      request.status === 200 ? resolve(reach(file.size)) : reject(failureOf(request.status, request.response));
    request.onerror = (): void =>
      reject(new Error(`“${path}” could not be sent. Either it was moved or changed, or: ${UNREACHABLE}`));
    request.onabort = (): void => reject(signal.reason);
    request.send(file);
  }).finally(() => signal.removeEventListener('abort', abort));
}

/** `onSent` is told of further bytes. */
export async function sendFiles(
  upload: string,
  files: readonly ChosenFile[],
  signal: AbortSignal,
  onSent: (bytes: number) => void,
): Promise<void> {
  const waiting = files.values();
  await Promise.all(
    Array.from({ length: FILES_AT_ONCE }, async () => {
      for (const file of waiting) await sendFile(upload, file, signal, onSent);
    }),
  );
}
