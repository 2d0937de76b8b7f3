import { dataHome } from '../core/paths.ts';
import type { Context } from '../jobs/context.ts';
import { FoldingServices } from '../jobs/live/folding-services.ts';
import { ProgressDisplay } from './progress.ts';

export interface CommandContext extends Context {
  /** Writes messages to standard error. */
  say(lines: readonly string[]): void;
  /** Writes data to standard output. */
  print(lines: readonly string[]): void;
}

/** The user pressed Ctrl-C, or the process was asked to end. */
export class Interruption extends Error {}

/** Text from files must not be able to send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\n\P{Cc}]/gu, '\ufffd');
}

/** Runs a command's action with its services, and closes them however it ends. */
export async function withContext(action: (context: CommandContext) => Promise<void>): Promise<void> {
  const interruption = new AbortController();
  let firstSignalMs: number | undefined;
  const interrupt = (): void => {
    firstSignalMs ??= performance.now();
    // A second Ctrl-C does not wait. One that comes at once is the first again, passed on by npm.
    if (performance.now() - firstSignalMs > 1000) process.exit(1);
    interruption.abort(new Interruption());
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt);

  const progress = new ProgressDisplay();
  const writeTo = (stream: NodeJS.WriteStream, lines: readonly string[]): void => {
    progress.clear();
    stream.write(printable(lines.map((line) => `${line}\n`).join('')));
  };
  const services = new FoldingServices(
    { home: dataHome(), url: process.env.DATABASE_URL || undefined },
    interruption.signal,
    (warning) => writeTo(process.stderr, [warning]),
  );
  try {
    await action({
      services,
      progress,
      signal: interruption.signal,
      say: (lines: readonly string[]): void => writeTo(process.stderr, lines),
      print: (lines: readonly string[]): void => writeTo(process.stdout, lines),
    });
  } catch (error) {
    throw interruption.signal.aborted ? interruption.signal.reason : await services.explain(error);
  } finally {
    progress.clear();
    await services.close();
  }
}

/** For commands that run until they are told to stop. */
export function untilInterrupted({ signal }: Context): Promise<void> {
  return new Promise((resolve) => {
    const keepAlive = setInterval(() => {}, 2 ** 30);
    const end = (): void => resolve(clearInterval(keepAlive));
    if (signal.aborted) end();
    else signal.addEventListener('abort', end);
  });
}

/** With `--json` the report is data; otherwise it is a message. */
export function report(
  context: CommandContext,
  asJson: boolean | undefined,
  data: object,
  lines: readonly string[],
): void {
  if (asJson) context.print([JSON.stringify(data, undefined, 2)]);
  else context.say(lines);
}
