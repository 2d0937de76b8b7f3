import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatCount } from '../../server/core/wording.ts';
import { checkOutputsAgree } from './agreement.ts';
import { type Bench, duckDbPeers, findPeer, peerScript, readOnly, simulatedFile, wholeRun } from './bench.ts';
import { type Command, type Contender, printTable, race } from './measure.ts';

/** From the CSV to the cleaned CSV. */
export async function benchMainJob(bench: Bench): Promise<void> {
  const input = await simulatedFile(bench, bench.rows);
  const outputs: [string, string][] = [['modetrail', join(bench.folder, 'modetrail-out.csv')]];
  const contenders: Contender[] = [wholeRun(bench, 'modetrail', input, outputs[0][1])];
  const addPeer = (name: string | undefined, script: string, ...task: string[]): void => {
    if (name === undefined) return;
    const output = join(bench.folder, `${script}-out`);
    outputs.push([name, output]);
    const prepare = async (): Promise<Command> => {
      await rm(output, { recursive: true, force: true });
      return peerScript(script, ...task, input, output);
    };
    contenders.push({ name, prepare });
  };
  contenders.push(wholeRun(bench, 'modetrail, on first use', input, outputs[0][1], 'first-use'));
  for (const { name, script } of duckDbPeers()) addPeer(name, script, 'run');
  addPeer(findPeer('PySpark', 'pyspark'), 'spark_rules.py');
  contenders.push({
    name: 'only reading the file',
    prepare: async (): Promise<Command> => readOnly(input),
  });
  const measurements = await race(contenders, bench.rounds);
  await checkOutputsAgree(outputs);
  printTable(`From CSV to cleaned CSV, ${formatCount(bench.rows)} rows`, measurements);
}
