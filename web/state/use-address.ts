import { useCallback, useEffect, useState } from 'preact/hooks';
import { queryString } from '../api/client.ts';

/** What the app shows. It lives in the address, so links, reloading and the back button work. */
export type Address = Readonly<Record<string, string | undefined>>;

/** Null takes a key away. */
export type AddressChange = Readonly<Record<string, string | null | undefined>>;

/** `replace` is for a choice that the back button should pass over. */
export type Navigate = (change: AddressChange, history?: 'push' | 'replace') => void;

/** What lasts through a change of page or dataset. All other keys belong to one page's view of one dataset. */
const LASTING_KEYS = ['dataset', 'page', 'participant', 'day'];

function readAddress(): Address {
  const { day, ...address } = Object.fromEntries(
    [...new URLSearchParams(location.search)].filter(([, value]) => value),
  );
  return /^\d{4}-\d\d-\d\d$/.test(day) && new Date(day).toJSON()?.startsWith(day) ? { ...address, day } : address;
}

/** The present address with a change, for links. */
export function hrefOf(change: AddressChange): string {
  const present = readAddress();
  const leaves = (key: string): boolean => key in change && key in present && change[key] !== present[key];
  const isFresh = leaves('page') || leaves('dataset');
  const kept = Object.entries(present).filter(([key]) => !isFresh || LASTING_KEYS.includes(key));
  return location.pathname + queryString({ ...Object.fromEntries(kept), ...change });
}

/** The value of a key that has a few; the first of them if it has another. */
export function choiceOf<Choice extends string>(value: string | undefined, choices: readonly Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? choices[0];
}

/** The first row of a list's page. */
export function offsetOf({ offset = '' }: Address): number {
  return /^\d{1,9}$/.test(offset) ? Number(offset) : 0;
}

export function useAddress(): [Address, Navigate] {
  const [address, setAddress] = useState(readAddress);

  useEffect(() => {
    const follow = (): void => setAddress(readAddress());
    addEventListener('popstate', follow);
    return (): void => removeEventListener('popstate', follow);
  }, []);

  const navigate = useCallback<Navigate>((change, entry = 'push') => {
    const href = hrefOf(change);
    if (href === location.pathname + location.search) return;
    history[entry === 'push' ? 'pushState' : 'replaceState'](null, '', href);
    setAddress(readAddress());
  }, []);

  return [address, navigate];
}
