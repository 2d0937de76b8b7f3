import { useEffect, useMemo, useState } from 'preact/hooks';
import { messageOf } from '../api/client.ts';

export interface Requested<Value> {
  /** While loading, this is still the previous answer, so that the page does not flash. */
  readonly value: Value | null;
  readonly error: string | null;
  readonly loading: boolean;
  readonly reload: () => void;
}

interface Outcome<Value> {
  readonly request: unknown;
  readonly value: Value | null;
  readonly error: string | null;
}

/** Loads whenever one of `inputs` changes. A request that has been overtaken is aborted, and its answer ignored. */
export function useRequest<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: readonly unknown[],
): Requested<Value> {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<Outcome<Value>>({ request: null, value: null, error: null });
  const request = useMemo(() => load, [...inputs, attempt]);

  useEffect(() => {
    const controller = new AbortController();
    const settle = (value: Value | null, error: string | null): void => {
      if (!controller.signal.aborted) setOutcome({ request, value, error });
    };
    request(controller.signal).then(
      (value) => settle(value, null),
      (error: unknown) => settle(null, messageOf(error)),
    );
    return (): void => controller.abort();
  }, [request]);

  const loading = outcome.request !== request;
  return {
    value: outcome.value,
    error: loading ? null : outcome.error,
    loading,
    reload: (): void => setAttempt((count) => count + 1),
  };
}
