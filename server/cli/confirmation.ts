import { createInterface } from 'node:readline/promises';
import { Option } from 'commander';
import { printable } from './command-context.ts';

export function yesOption(): Option {
  return new Option('-y, --yes', 'do not ask for confirmation on a terminal');
}

/** A script is never asked. Ctrl-C and the end of input count as no. */
export async function confirms(question: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return true;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const answer = await Promise.race([terminal.question(printable(`${question} [y/N] `)).catch(() => ''), closed]);
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}
