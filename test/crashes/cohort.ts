import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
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

/** Digests of all that a user can read of a dataset. */
export async function stateOf(dataset: string, place: Place) {
  const tables = ['points', 'rejects', 'classified'];
  const [points, rejects, classified] = await Promise.all(
    tables.map(async (table) => digest(await outputOf(['export', table, '--dataset', dataset], place))),
  );
  return { imported: `${points} ${rejects}`, classified };
}
