import { pipeline } from 'node:stream/promises';
import { Argument, type Command, Option } from 'commander';
import { UserError } from '../../core/errors.ts';
import { OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import { type Context, SILENT } from '../../jobs/context.ts';
import {
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportRequest,
  type ExportSummary,
  exportToPath,
  exportToStream,
} from '../../jobs/export/export.ts';
import { TABLES, type TableName } from '../../jobs/export/tables.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, type DatasetFlags } from '../options.ts';
import { exportLines } from '../summaries.ts';

export interface OutputFlags {
  readonly out?: string;
  readonly format?: ExportFormat;
  readonly json?: boolean;
}

interface ExportFlags extends DatasetFlags, OutputFlags {
  readonly participant?: string[];
  readonly from?: string;
  readonly to?: string;
}

export function formatOption(): Option {
  return new Option(
    '--format <format>',
    'spark writes a folder of id=<nid>/part-00000.csv (default: by the ending of --out, or csv)',
  ).choices(EXPORT_FORMATS);
}

/** The path to write to; undefined for standard output. */
export function outputPath({ out, format, json }: OutputFlags): string | undefined {
  if (out !== undefined && out !== '-') return out;
  if (format === 'spark') throw new UserError('usage', '--format spark writes a folder: name it with --out.');
  if (format !== undefined && OUTPUT_FORMATS[format].isBinary && process.stdout.isTTY) {
    throw new UserError('usage', `--format ${format} is not text: name a file with --out, or redirect the output.`);
  }
  if (json) throw new UserError('usage', '--json needs --out, since the table would share standard output with it.');
  return undefined;
}

export function writeExport(context: Context, request: ExportRequest, flags: OutputFlags): Promise<ExportSummary> {
  const path = outputPath(flags);
  if (path !== undefined) return exportToPath(context, request, path, flags.format);
  const format = (flags.format ?? 'csv') as Exclude<ExportFormat, 'spark'>;
  // A bar would run through the rows, or through the output of whatever they are piped to.
  return exportToStream({ ...context, progress: SILENT }, request, format, (bytes) =>
    pipeline(bytes, process.stdout, { end: false, signal: context.signal }),
  );
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .summary('write a table')
    .description(
      'Write a table, ordered by participant and time. An existing file is replaced only once the new one is complete.',
    )
    .addArgument(new Argument('<table>', 'the table').choices(TABLES))
    .option('--out <path>', 'the file to write, gzipped if it ends in .gz (default: standard output)')
    .addOption(formatOption())
    .option('--participant <id>', 'only this participant; repeatable', (id: string, ids: string[] = []) => [...ids, id])
    .option('--from <day>', "only from this day or time on, in the dataset's zone, as in 2024-05-01")
    .option('--to <day>', 'only up to and including this day or time');
  addDatasetOptions(command).action((table: TableName, flags: ExportFlags) =>
    withContext(async (context) => {
      const { dataset, participant: participants, from, to } = flags;
      const summary = await writeExport(context, { dataset, table, participants, from, to }, flags);
      report(context, flags.json, summary, exportLines(summary, outputPath(flags)));
    }),
  );
}
