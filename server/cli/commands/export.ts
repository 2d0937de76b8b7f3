import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { causeOf, UserError } from '../../core/errors.ts';
import { FORMAT_NAMES, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import { type Context, SILENT } from '../../jobs/context.ts';
import { listDatasets } from '../../jobs/datasets.ts';
import {
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportRequest,
  type ExportSummary,
  exportToPath,
  exportToStream,
  type FileFormat,
} from '../../jobs/export/export.ts';
import { GAP_MS, WINDOW_S } from '../../jobs/export/motion-tables.ts';
import { SPLIT_KEYS, type SplitKey } from '../../jobs/export/table-source.ts';
import { TABLE_KINDS, TABLES, type TableName } from '../../jobs/export/tables.ts';
import { exportTrackintelFolder } from '../../jobs/export/trackintel-folder.ts';
import { type CommandContext, report, withContext } from '../command-context.ts';
import { addDatasetOptions, type DatasetFlags, parseNumber } from '../options.ts';
import { addShareOptions, readSharing, type ShareFlags } from '../share-options.ts';
import { exportLines, NO_POINTS, noticeLines } from '../summaries.ts';

export interface OutputFlags {
  readonly out?: string;
  readonly format?: ExportFormat;
  readonly json?: boolean;
}

export interface TableFlags extends DatasetFlags, OutputFlags {
  readonly participant?: string[];
  readonly from?: string;
  readonly to?: string;
  readonly window?: number;
  readonly maxGapMs?: number;
}

interface ExportFlags extends TableFlags, ShareFlags {
  readonly by?: SplitKey[];
  readonly cell?: number;
  readonly zones?: string;
  readonly zoneName?: string;
}

function addSplitKeys(text: string, keys: readonly SplitKey[] = []): SplitKey[] {
  const more = text.split(',') as SplitKey[];
  if (more.every((key) => SPLIT_KEYS.includes(key))) return [...keys, ...more];
  throw new InvalidArgumentError(`It must be one or more of ${SPLIT_KEYS.join(', ')}, with commas between.`);
}

async function readZones(path: string | undefined): Promise<Uint8Array | undefined> {
  try {
    return path === undefined ? undefined : await readFile(path);
  } catch (error) {
    throw new UserError('bad-input', `Cannot read the zones ${path}: ${causeOf(error)}.`);
  }
}

/** `run` writes the rules' table, which trackintel has no word for. */
export function formatOption(formats: readonly ExportFormat[] = [...FORMAT_NAMES, 'spark']): Option {
  return new Option(
    '--format <format>',
    `${formats.includes('spark') ? 'spark writes a folder of id=<nid>/part-00000.csv' : 'the format'} (default: by the ending of --out, or csv)`,
  ).choices(formats);
}

/** The path to write to; undefined for standard output. */
export function outputPath({ out, format, json }: OutputFlags): string | undefined {
  if (out !== undefined && out !== '-') return out;
  if (format === 'spark') throw new UserError('usage', '--format spark writes a folder: name it with --out.');
  if (format !== undefined && format !== 'trackintel' && OUTPUT_FORMATS[format].isBinary && process.stdout.isTTY) {
    throw new UserError('usage', `--format ${format} is not text: name a file with --out, or redirect the output.`);
  }
  if (json) throw new UserError('usage', '--json needs --out, since the table would share standard output with it.');
  return undefined;
}

export function writeExport(context: Context, request: ExportRequest, flags: OutputFlags): Promise<ExportSummary> {
  const path = outputPath(flags);
  if (path !== undefined) return exportToPath(context, request, path, flags.format);
  const format = (flags.format ?? 'csv') as FileFormat;
  // A bar would run through the rows, or through the output of whatever they are piped to.
  return exportToStream({ ...context, progress: SILENT }, request, format, (bytes) =>
    pipeline(bytes, process.stdout, { end: false, signal: context.signal }),
  );
}

/** Whether the table is made from points, of which the dataset has none. */
async function lacksPoints(context: Context, { dataset, table }: ExportRequest): Promise<boolean> {
  const { geometry, needs } = TABLE_KINDS[table];
  if (geometry !== 'track' && needs !== 'diary') return false;
  return (await listDatasets(context)).some(({ name, points }) => name === dataset && points === 0);
}

export async function writeTable(context: CommandContext, request: ExportRequest, flags: OutputFlags): Promise<void> {
  const summary = await writeExport(context, request, flags);
  const causes = summary.rows === 0 && (await lacksPoints(context, request)) ? [NO_POINTS] : [];
  report(context, flags.json, summary, [...exportLines(summary, outputPath(flags)), ...causes]);
}

async function writeAllTables(
  context: CommandContext,
  request: Omit<ExportRequest, 'table'>,
  { format, out, json }: OutputFlags,
): Promise<void> {
  if (format !== 'trackintel') throw new UserError('usage', `Name the table to export: ${TABLES.join(', ')}.`);
  if (out === undefined || out === '-')
    throw new UserError('usage', '--format trackintel with no table writes a folder: name it with --out.');
  const summary = await exportTrackintelFolder(context, request, out);
  const lines = summary.files.flatMap((written) => exportLines({ ...written, notices: [] }, join(out, written.file)));
  report(context, json, summary, [...lines, ...noticeLines(summary.notices)]);
}

/** Where a table goes, and which of its rows. */
export function addRowOptions(command: Command, formats: readonly ExportFormat[]): Command {
  return command
    .option('--out <path>', 'the file to write, gzipped if it ends in .gz (default: standard output)')
    .addOption(formatOption(formats))
    .option('--participant <id>', 'only this participant; repeatable', (id: string, ids: string[] = []) => [...ids, id])
    .option('--from <day>', "only from this day or time on, in the dataset's zone, as in 2024-05-01")
    .option('--to <day>', 'only up to and including this day or time');
}

export function addWindowOptions(command: Command): Command {
  return command
    .option(
      '--window <seconds>',
      `the length of the windows of window-features (default: ${WINDOW_S.usual})`,
      parseNumber,
    )
    .option('--max-gap-ms <ms>', `no such window reaches over a longer gap (default: ${GAP_MS.usual})`, parseNumber);
}

export function requestOf({
  dataset,
  participant,
  from,
  to,
  window,
  maxGapMs,
}: TableFlags): Omit<ExportRequest, 'table'> {
  return { dataset, participants: participant, from, to, windowS: window, maxGapMs };
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .summary('write a table')
    .description(
      'Write a table, ordered by participant and time. An existing file is replaced only once the new one is complete.',
    )
    .addArgument(
      new Argument('[table]', 'the table; with none, --format trackintel writes a folder of its five').choices(TABLES),
    );
  addDatasetOptions(addRowOptions(command, EXPORT_FORMATS))
    .optionsGroup('For single tables:')
    .option('--by <keys>', `split modal-split by ${SPLIT_KEYS.join(', ')}, or several of them`, addSplitKeys)
    .option('--cell <metres>', 'count flows between grid cells of this size (default: 1000)', parseNumber)
    .option('--zones <file>', 'count flows between the polygons of this GeoJSON file')
    .option('--zone-name <property>', 'the property that names a zone (default: name, zone or id)');
  addShareOptions(addWindowOptions(command)).action((table: TableName | undefined, flags: ExportFlags) =>
    withContext(async (context) => {
      const { by, cell: cellM, zoneName } = flags;
      const share = await readSharing(flags);
      const request = { ...requestOf(flags), by, cellM, zones: await readZones(flags.zones), zoneName, share };
      return table === undefined
        ? writeAllTables(context, request, flags)
        : writeTable(context, { ...request, table }, flags);
    }),
  );
}
