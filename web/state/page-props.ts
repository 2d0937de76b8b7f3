import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { Address, Navigate } from './use-address.ts';

export interface PageProps<Chosen = Dataset> {
  /** A new object after each `reloadDatasets`, so that requests which list it as an input load again. */
  readonly dataset: Chosen;
  readonly datasets: readonly Dataset[];
  readonly address: Address;
  readonly navigate: Navigate;
  /** To be called after anything that changes points or results. */
  readonly reloadDatasets: () => void;
}
