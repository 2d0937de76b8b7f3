import { CSV } from './csv.ts';
import { GEOJSON } from './geojson.ts';
import { GPX } from './gpx.ts';
import type { OutputFormat } from './output-format.ts';
import { PARQUET } from './parquet.ts';

/** The formats that give one file. */
export const OUTPUT_FORMATS = {
  csv: CSV,
  geojson: GEOJSON,
  gpx: GPX,
  parquet: PARQUET,
} as const satisfies Record<string, OutputFormat>;
export type FormatName = keyof typeof OUTPUT_FORMATS;
export const FORMAT_NAMES = Object.keys(OUTPUT_FORMATS) as readonly FormatName[];

/** The format that a file's name asks for. */
export function formatOfPath(path: string): FormatName {
  const extension = /\.(\w+)(\.gz)?$/.exec(path.toLowerCase())?.[1];
  if (extension === 'json') return 'geojson';
  return FORMAT_NAMES.find((name) => OUTPUT_FORMATS[name].extension === extension) ?? 'csv';
}
