import { join } from 'node:path';
import { type Bench, findPeer, modetrail, peerScript } from './bench.ts';
import { diaryInputs, importAfresh } from './diary.ts';
import { execute } from './measure.ts';

const EQUAL_PARAMETERS = ['--stay-radius', '100', '--min-stay', '300', '--max-gap', '900'];
const RUNS = {
  defaults: [],
  'max-stay-gap-900': ['--max-stay-gap', '900'],
  'until-departure': ['--until-departure'],
  'until-departure-and-max-stay-gap-900': ['--until-departure', '--max-stay-gap', '900'],
};

/** How many of trackintel's stays overlap one of ours and the reverse, and why the others do not. Nothing is timed. */
export async function benchStayParity(bench: Bench): Promise<void> {
  if (findPeer('trackintel', 'trackintel') === undefined) return;
  await importAfresh(bench, await diaryInputs(bench));
  const folders: string[] = [];
  for (const [name, options] of Object.entries(RUNS)) {
    const folder = join(bench.folder, name);
    await execute(modetrail(bench, 'analyse', '--method', 'diary', ...EQUAL_PARAMETERS, ...options));
    await execute(modetrail(bench, 'export', '--format', 'trackintel', '--out', folder));
    folders.push(folder);
  }
  console.log((await execute(peerScript('trackintel_parity.py', ...folders))).output);
}
