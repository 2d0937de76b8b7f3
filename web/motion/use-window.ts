import { useEffect, useMemo, useState } from 'preact/hooks';
import type { StreamOutline } from '../../server/http/schemas/motion-view.ts';
import type { TimeSpan } from '../charts/time-window.ts';
import type { PageProps } from '../state/page-props.ts';
import { windowIn } from './recordings.ts';

const REST_MS = 120;

interface Windows {
  /** Follows a gesture at once. */
  readonly window: TimeSpan;
  /** Where the window last came to rest. The address holds it, and samples are loaded for it. */
  readonly settled: TimeSpan;
  readonly move: (window: TimeSpan) => void;
}

export function useWindow(
  { address, navigate }: Pick<PageProps, 'address' | 'navigate'>,
  outline: StreamOutline,
  extent: TimeSpan,
): Windows {
  const settled = useMemo(
    () => windowIn(address, outline, extent),
    [address.from, address.until, address.at, outline, extent],
  );
  const [moving, move] = useState<TimeSpan | null>(null);
  useEffect(() => {
    if (moving === null) return undefined;
    const timer = setTimeout(() => {
      navigate({ from: String(moving[0]), until: String(moving[1]), at: null }, 'replace');
      // A gesture may have gone on before this timer could be cleared.
      move((latest) => (latest === moving ? null : latest));
    }, REST_MS);
    return (): void => clearTimeout(timer);
  }, [moving, navigate]);
  return { window: moving ?? settled, settled, move };
}
