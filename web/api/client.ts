import type { ApiError } from '../../server/http/schemas/common.ts';

export const UNREACHABLE = 'The server does not answer. Check that “modetrail serve” is still running.';

type QueryValue = string | number | boolean;
export type Query = Readonly<Record<string, QueryValue | readonly QueryValue[] | null | undefined>>;

/** Leaves out what is null, undefined or empty, and repeats the name for a list. */
export function queryString(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((one) => (one === '' ? [] : [[name, String(one)]])),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '';
}

/** Relative, so that the app also works under a path of a proxy. */
export function apiUrl(path: string, query: Query = {}): string {
  return `api/v1/${path}${queryString(query)}`;
}

export function datasetUrl(dataset: string, path: string, query?: Query): string {
  return apiUrl(`datasets/${encodeURIComponent(dataset)}${path && `/${path}`}`, query);
}

/** An answer of status 400 or above, as against no answer. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

const refusals = new EventTarget();

/** Calls `listener` whenever the server does not know who asks. Gives the function that ends this. */
export function onUnknownCaller(listener: () => void): () => void {
  refusals.addEventListener('unknown-caller', listener);
  return (): void => refusals.removeEventListener('unknown-caller', listener);
}

/** Every refusal passes through here. A proxy in between may answer with something other than our error body. */
export function failureOf(status: number, body: Partial<ApiError> | null): Refusal {
  if (status === 401) refusals.dispatchEvent(new Event('unknown-caller'));
  return new Refusal(status, body?.error?.message ?? `The server gave an unexpected answer (status ${status}).`);
}

export async function fetchJson<Answer>(url: string, init: RequestInit): Promise<Answer> {
  const response = await fetch(url, init).catch((cause: unknown) => {
    throw new Error(UNREACHABLE, { cause });
  });
  if (!response.ok) throw failureOf(response.status, await response.json().catch(() => null));
  return response.json();
}

export function getJson<Answer>(url: string, signal?: AbortSignal): Promise<Answer> {
  return fetchJson(url, { signal });
}

export function sendJson<Answer>(
  method: 'POST' | 'PUT' | 'PATCH' | 'DELETE',
  url: string,
  body: object = {},
  { signal, headers }: { readonly signal?: AbortSignal; readonly headers?: Record<string, string> } = {},
): Promise<Answer> {
  const allHeaders = { 'content-type': 'application/json', ...headers };
  return fetchJson(url, { method, signal, headers: allHeaders, body: JSON.stringify(body) });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
