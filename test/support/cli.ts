import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../server/core/paths.ts';

export interface Place {
  home: string;
  /** Use this Postgres instead of the embedded one. */
  url?: string;
  env?: Record<string, string>;
  input?: string | Uint8Array;
  /** Run the command line of this copy of the package. */
  packageFolder?: string;
  /** Run as this user and group. Only root may. */
  uid?: number;
}

export function temporaryHome() {
  return mkdtempSync(join(process.env.MODETRAIL_TEST_FOLDER as string, 'home-'));
}

/** Starts the built command line. `ended` gives its status and all its output. */
export function start(args: string[], { home, url = '', env, input, packageFolder = packagePath(), uid }: Place) {
  const child = spawn(process.execPath, [join(packageFolder, 'dist', 'cli.js'), ...args], {
    uid,
    gid: uid,
    env: { ...process.env, MODETRAIL_HOME: home, DATABASE_URL: url, ...env },
  });
  child.stdin.on('error', () => {}).end(input);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
      child.emit('output');
    });
  }
  const ended = once(child, 'close').then(([status]) => ({ status: status as number | null, ...output }));

  /** Waits until the command has written something that matches. */
  const sees = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve, reject) => {
      const check = () => {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (match) resolve(match);
      };
      child.on('output', check);
      check();
      void ended.then(({ stderr }) => reject(new Error(`Ended without writing ${pattern}:\n${stderr}`)));
    });
  const stop = async (signal: NodeJS.Signals = 'SIGINT') => {
    child.kill(signal);
    return ended;
  };
  return { child, ended, sees, stop };
}

export function modetrail(args: string[], place: Place) {
  return start(args, place).ended;
}

/** The standard output of a command that must succeed. */
export async function outputOf(args: string[], place: Place) {
  const { status, stdout, stderr } = await modetrail(args, place);
  if (status !== 0) throw new Error(`modetrail ${args.join(' ')} ended with ${status}:\n${stderr}`);
  return stdout;
}

export async function serve(place: Place, args: string[] = []) {
  const server = start(['serve', '--port', '0', ...args], place);
  const [url] = await server.sees(/http:\S+/);
  return { url, stop: async () => void (await server.stop()) };
}
