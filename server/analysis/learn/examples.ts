import type { Rows } from './bins.ts';

/** Rows to learn from. */
export interface Examples {
  readonly rows: Rows;
  /** For each row, its class: a number below `classes`. */
  readonly labels: Uint16Array;
  readonly classes: number;
}
