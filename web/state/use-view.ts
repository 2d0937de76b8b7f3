import { useCallback, useEffect, useState } from 'preact/hooks';
import { queryString } from '../api/client.ts';
import type { Selection } from '../types.ts';

/** What the page shows. It lives in the address, so links, reloading and the back button work. */
export interface View extends Omit<Selection, 'dataset'> {
  readonly dataset: string | null;
}

/** `replace` is for a choice the page made itself, which the back button should pass over. */
export type Navigate = (change: Partial<View>, history?: 'push' | 'replace') => void;

function readView(): View {
  const query = new URLSearchParams(location.search);
  const day = query.get('day') ?? '';
  return {
    dataset: query.get('dataset') || null,
    participant: query.get('participant') || null,
    day: /^\d{4}-\d\d-\d\d$/.test(day) && !Number.isNaN(Date.parse(day)) ? day : null,
    table: query.get('table') === 'cleaned' ? 'cleaned' : 'classified',
  };
}

export function useView(): [View, Navigate] {
  const [view, setView] = useState(readView);

  useEffect(() => {
    const follow = (): void => setView(readView());
    addEventListener('popstate', follow);
    return (): void => removeEventListener('popstate', follow);
  }, []);

  const navigate = useCallback<Navigate>((change, entry = 'push') => {
    const next = { ...readView(), ...change };
    history[entry === 'push' ? 'pushState' : 'replaceState'](null, '', location.pathname + queryString(next));
    setView(next);
  }, []);

  return [view, navigate];
}
