import { CSV } from './csv.ts';
import type { OutputFormat } from './output-format.ts';

/** The formats that give one file. */
export const OUTPUT_FORMATS = { csv: CSV } as const satisfies Record<string, OutputFormat>;
export type FormatName = keyof typeof OUTPUT_FORMATS;
