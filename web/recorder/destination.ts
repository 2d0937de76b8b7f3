/** Whose data a recording becomes. */
export interface Destination {
  readonly dataset: string;
  readonly participant: string;
}

type Remembered = 'token' | 'dataset' | 'participant';

export function recall(name: Remembered): string | null {
  try {
    return localStorage.getItem(`modetrail.recorder.${name}`);
  } catch {
    return null;
  }
}

/** Null forgets. */
export function remember(name: Remembered, value: string | null): void {
  try {
    if (value === null) localStorage.removeItem(`modetrail.recorder.${name}`);
    else localStorage.setItem(`modetrail.recorder.${name}`, value);
  } catch {
    // Where the browser forbids storage, the link must be opened again after a reload.
  }
}

/** Moves the link's token out of the address, which is easily shown or shared. Else it is that of the last link. */
export function takeToken(): string | null {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  history.replaceState(null, '', location.pathname + location.search);
  if (token) remember('token', token);
  return token || recall('token');
}
