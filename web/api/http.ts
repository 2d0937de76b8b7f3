import type { ApiError } from '../types.ts';

const UNREACHABLE = 'The server does not answer. Check that “modetrail serve” is still running.';

export async function getJson<Body>(url: string, signal: AbortSignal): Promise<Body> {
  const response = await fetch(url, { signal }).catch((cause: unknown) => {
    throw new Error(UNREACHABLE, { cause });
  });
  if (!response.ok) throw failure(response.status, await response.json().catch(() => null));
  return response.json();
}

/** Uses XMLHttpRequest, since `fetch` tells nothing of an upload's progress. The browser streams the file from disk. */
export function postFile<Body>(
  url: string,
  file: File,
  signal: AbortSignal,
  onProgress: (sentFraction: number) => void,
): Promise<Body> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', url);
    request.setRequestHeader('Content-Type', 'application/octet-stream');
    request.responseType = 'json';
    request.upload.addEventListener('progress', ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 1));
    request.addEventListener('load', () => {
      if (request.status < 400 && request.response !== null) resolve(request.response);
      else reject(failure(request.status, request.response));
    });
    request.addEventListener('error', () => reject(new Error(`The file could not be read or sent. ${UNREACHABLE}`)));
    request.addEventListener('abort', () => reject(signal.reason));
    signal.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}

/** A proxy in between may answer with something other than our error body. */
function failure(status: number, body: Partial<ApiError> | null): Error {
  return new Error(body?.error?.message ?? `The server gave an unexpected answer (status ${status}).`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
