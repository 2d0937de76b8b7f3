import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import type { RuleParameters } from '../../server/analysis/rules/parameters.ts';
import { analyseRules } from '../../server/jobs/analyse/analyse.ts';
import { type Context, Services, SILENT } from '../../server/jobs/context.ts';
import { type ExportRequest, exportToStream } from '../../server/jobs/export/export.ts';
import type { TableName } from '../../server/jobs/export/tables.ts';
import { type ImportRequest, importFiles } from '../../server/jobs/import/import.ts';
import { temporaryHome } from './cli.ts';
import { parseCsv } from './csv.ts';
import { temporaryDatabase } from './database.ts';
import { query } from './postgres.ts';

/** A database and a folder for one test, with the operations to call on them in this process. */
export async function newStudy() {
  const url = await temporaryDatabase();
  const home = temporaryHome();
  const services = new Services({ home, url });
  onTestFinished(() => services.close());
  const context: Context = { services, signal: new AbortController().signal, progress: SILENT };
  let files = 0;

  const write = (content: string | Uint8Array, name = `file-${++files}.csv`) => {
    const path = join(home, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  };
  const importPaths = (paths: string[], request: Partial<ImportRequest> = {}) =>
    importFiles(context, { dataset: 'default', inputs: paths.map((path) => ({ path })), ...request });
  const csv = async (table: TableName, request: Partial<ExportRequest> = {}) => {
    let written = '';
    await exportToStream(context, { dataset: 'default', table, ...request }, 'csv', async (bytes) => {
      written = await text(bytes);
    });
    return written;
  };
  return {
    url,
    home,
    context,
    write,
    importPaths,
    csv,
    import: (content: string | Uint8Array, request?: Partial<ImportRequest>) => importPaths([write(content)], request),
    analyse: (given?: Partial<RuleParameters>, dataset = 'default') => analyseRules(context, dataset, given),
    rows: async (table: TableName, request?: Partial<ExportRequest>) => parseCsv(await csv(table, request)),
    sql: (statement: string, values?: unknown[]) => query(url, statement, values),
    count: async (from: string) => (await query(url, `select count(*)::int from modetrail_store.${from}`))[0].count,
  };
}
