import { useEffect, useRef } from 'preact/hooks';
import type { Requested } from './use-request.ts';

/**
 * Loads a request again `pauseMs` after each answer, so that a slow server is never asked twice at once. A hidden tab
 * asks nothing, and catches up when it is shown. The last answer outlasts a failure. Null stops the polling.
 */
export function usePolling<Value>(request: Requested<Value>, pauseMs: number | null): Requested<Value> {
  const { value, error, loading, reload } = request;
  useEffect(() => {
    if (loading || pauseMs === null) return undefined;
    const refresh = (): void => void (document.hidden || reload());
    const timer = setTimeout(refresh, pauseMs);
    document.addEventListener('visibilitychange', refresh);
    return (): void => {
      clearTimeout(timer);
      document.removeEventListener('visibilitychange', refresh);
    };
  }, [loading, value, error, pauseMs]);

  const last = useRef({ value, error });
  if (!loading) last.current = { value: error === null ? value : last.current.value, error };
  return { ...request, ...last.current };
}
