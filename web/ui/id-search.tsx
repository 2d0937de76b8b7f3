import type { VNode } from 'preact';
import type { Navigate } from '../state/use-address.ts';

const MAX_SEARCH_LENGTH = 200;

/** Searches a paged list of participants. The search lives in the address, and leads back to the first page. */
export function IdSearch({ search, navigate }: { readonly search: string; readonly navigate: Navigate }): VNode {
  return (
    <input
      type="search"
      aria-label="Search participants"
      placeholder="Search by id"
      maxLength={MAX_SEARCH_LENGTH}
      value={search}
      onInput={({ currentTarget }): void => navigate({ search: currentTarget.value, offset: null }, 'replace')}
    />
  );
}
