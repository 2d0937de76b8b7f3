/** What the benchmarks of a running server share. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { type Bench, modetrail } from './bench.ts';

export interface RunningServer {
  readonly url: string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Its log goes to `server.log` in the benchmark's folder. */
export async function startServer(bench: Bench, ...flags: string[]): Promise<RunningServer> {
  const { program, args, env } = modetrail(bench, 'serve', '--port', '0', '--basemap', 'none', ...flags);
  const log = openSync(join(bench.folder, 'server.log'), 'a');
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', log] });
  closeSync(log);
  const closed = once(child, 'close');
  const [line] = await Promise.race([once(child.stdout as Readable, 'data'), closed]);
  const url = /http:\S+/.exec(String(line))?.[0];
  if (url === undefined) throw new Error('The server did not start.');
  return {
    url,
    async stop(signal: NodeJS.Signals = 'SIGINT'): Promise<void> {
      child.kill(signal);
      await closed;
    },
  };
}

export async function ask(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${await response.text()}`);
  return response;
}

export async function askJson<Answer>(url: string, init?: RequestInit): Promise<Answer> {
  return (await (await ask(url, init)).json()) as Answer;
}

/** Until the last byte of the answer. */
export async function answerMs(url: string, init?: RequestInit): Promise<number> {
  const startMs = performance.now();
  await (await ask(url, init)).arrayBuffer();
  return performance.now() - startMs;
}

export function printLatencies(title: string, rows: Readonly<Record<string, readonly number[]>>): void {
  console.log(`\n${title}\n\n| | count | median | 95th percentile | longest |\n|---|--:|--:|--:|--:|`);
  for (const [name, timesMs] of Object.entries(rows)) {
    const sorted = timesMs.toSorted((a, b) => a - b);
    const cells = [0.5, 0.95, 1].map((share) => `${sorted[Math.ceil(share * sorted.length) - 1].toFixed(0)} ms`);
    console.log(`| ${name} | ${sorted.length} | ${cells.join(' | ')} |`);
  }
}
