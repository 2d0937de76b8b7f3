import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { treeMemoryBytes } from './memory.ts';

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

export interface Contender {
  readonly name: string;
  /** Prepares one run, untimed, and gives its command. Round 0 is the warm-up. */
  prepare(round: number): Promise<Command>;
  /** For a command that times a part of itself. */
  secondsIn?(output: string): number;
}

export interface Measurement {
  readonly name: string;
  readonly seconds: readonly number[];
  /** 0 where it cannot be measured. */
  readonly peakBytes: number;
  /** Of the last run. */
  readonly output: string;
}

const SAMPLE_MS = 50;
const GENTLE_SAMPLE_MS = 400;

export async function execute(
  { program, args, env }: Command,
  sampleMs?: number,
): Promise<{ seconds: number; peakBytes: number; output: string }> {
  const startMs = performance.now();
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  let peakBytes = 0;
  const sample = (): void => {
    peakBytes = Math.max(peakBytes, treeMemoryBytes(child.pid as number));
  };
  const sampler = sampleMs !== undefined && process.platform === 'linux' ? setInterval(sample, sampleMs) : undefined;
  const ending = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
  const [[status], output, messages] = await ending.finally(() => clearInterval(sampler));
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${messages}`);
  return { seconds: (performance.now() - startMs) / 1000, peakBytes, output };
}

/**
 * Runs the contenders in turn, round after round, so that a slow minute of the machine hits them alike. Watching
 * memory takes CPU time, so that is done in a first, untimed round, which also warms the page cache. With no
 * further rounds, that one is timed, and watched less often.
 */
export async function race(contenders: readonly Contender[], rounds: number): Promise<Measurement[]> {
  const results = contenders.map(({ name }) => ({ name, seconds: [] as number[], peakBytes: 0, output: '' }));
  for (let round = 0; round <= rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      const command = await contender.prepare(round);
      // What the run before left unwritten must not be charged to this one.
      if (process.platform !== 'win32') await execute({ program: 'sync', args: [] });
      const {
        seconds: wholeSeconds,
        peakBytes,
        output,
      } = await execute(command, round > 0 ? undefined : rounds > 0 ? SAMPLE_MS : GENTLE_SAMPLE_MS);
      const seconds = contender.secondsIn?.(output) ?? wholeSeconds;
      console.error(`  ${round === 0 ? 'warm-up' : `round ${round}`}, ${contender.name}: ${seconds.toFixed(2)} s`);
      results[index].output = output;
      if (round === 0) results[index].peakBytes = peakBytes;
      if (round > 0 || rounds === 0) results[index].seconds.push(seconds);
    }
  }
  return results;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** A Markdown table. Ratios are to the first measurement. */
export function printTable(title: string, measurements: readonly Measurement[]): void {
  console.log(`\n${title}\n\n| | median | range | ratio | peak memory |\n|---|--:|--:|--:|--:|`);
  for (const { name, seconds, peakBytes } of measurements) {
    const range = `${Math.min(...seconds).toFixed(2)}–${Math.max(...seconds).toFixed(2)} s`;
    const ratio = median(seconds) / median(measurements[0].seconds);
    const memory = peakBytes > 0 ? `${Math.round(peakBytes / 1e6)} MB` : 'not measured';
    console.log(`| ${name} | ${median(seconds).toFixed(2)} s | ${range} | ${ratio.toFixed(2)}× | ${memory} |`);
  }
}
