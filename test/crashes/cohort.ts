import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Services, SILENT } from '../../server/jobs/context.ts';
import { exportToStream } from '../../server/jobs/export/export.ts';
import { simulateSensorCsv } from '../../server/simulation/sensor-csv.ts';
import { outputOf, type Place, temporaryHome } from '../support/cli.ts';

/**
 * Two synthetic files that share their participants and overlap in time, so that importing the second merges chunks.
 * Many short tracks make several partitions of few rows.
 */
export function overlappingFiles(participants: number) {
  const simulated = simulateSensorCsv({ seed: 4, participants: 100, days: 1, maxRows: 2400, order: 'shuffled' });
  const [header, ...hundred] = Buffer.concat([...simulated])
    .toString()
    .trimEnd()
    .split('\n');
  const rows = hundred.flatMap((row) => Array.from({ length: participants / 100 }, (_, copy) => `${copy}-${row}`));
  const folder = temporaryHome();
  const cut = Math.floor(0.7 * rows.length);
  return [rows.slice(0, cut), [...rows.slice(cut), 'a bad row']].map((part, index) => {
    const path = join(folder, `part-${index}.csv`);
    writeFileSync(path, [header, ...part, ''].join('\n'));
    return path;
  });
}

export function digest(content: string | Uint8Array) {
  return createHash('sha256').update(content).digest('hex');
}

/**
 * Digests of all that a user can read of a dataset. A real command is the first to meet whatever a crash left. The
 * large tables are read in this process, which is much cheaper than two more commands.
 */
export async function stateOf(dataset: string, place: Place) {
  const services = new Services({ home: place.home });
  const context = { services, signal: new AbortController().signal, progress: SILENT };
  const digestOf = async (table: 'points' | 'classified') => {
    let written = '';
    await exportToStream(context, { dataset, table }, 'csv', async (bytes) => {
      written = digest(await buffer(bytes));
    });
    return written;
  };
  const rejects = digest(await outputOf(['export', 'rejects', '--dataset', dataset], place));
  try {
    return { imported: `${await digestOf('points')} ${rejects}`, classified: await digestOf('classified') };
  } finally {
    await services.close();
  }
}
