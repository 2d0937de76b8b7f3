import type { Caller, Session } from '../../server/http/schemas/access.ts';
import { apiUrl, fetchJson, Refusal } from './client.ts';

export function headersOf(token: string | null): Record<string, string> {
  return token === null ? {} : { authorization: `Bearer ${encodeURIComponent(token)}` };
}

/** Whose token this is, or with none, whose cookie. Null if the server does not know. */
export async function loadCaller(token: string | null, signal?: AbortSignal): Promise<Caller | null> {
  try {
    return (await fetchJson<Session>(apiUrl('session'), { headers: headersOf(token), signal })).caller;
  } catch (error) {
    if (error instanceof Refusal && error.status === 401) return null;
    throw error;
  }
}
