/** A server's log, as lines of JSON. Only fields that are named here can get in, so that no user's data does. */
import { errorCode, UserError } from './errors.ts';

export const LOG_LEVELS = ['silent', 'error', 'warn', 'info'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface LogFields {
  readonly method?: string;
  /** A pattern or an id, never a path as it was asked for. */
  readonly route?: string;
  readonly status?: number;
  readonly durationMs?: number;
  readonly tokenId?: number;
  readonly error?: unknown;
}

/** Below the level `info`, a line that keeps coming is written this seldom. */
const REPEAT_MS = 10_000;

/** What and where, but not the message: those of Postgres, of parsers and our own all quote values. */
function outlineOf(error: unknown): object {
  if (error instanceof UserError) return { code: error.kind, cause: error.cause && outlineOf(error.cause) };
  if (!(error instanceof Error)) return { type: typeof error };
  const { stack = '', message } = error;
  const frames = stack.includes(message)
    ? stack
        .slice(stack.indexOf(message) + message.length)
        .split('\n')
        .slice(1)
    : [];
  return {
    type: error.constructor.name,
    code: errorCode(error)?.match(/^[A-Z\d_]+$/)?.[0],
    stack: frames.filter((line) => line.startsWith('    at ')).map((line) => line.slice('    at '.length)),
  };
}

export class Log {
  private readonly level: LogLevel;
  private readonly output: (line: string) => void;
  private readonly repeats = new Map<string, { readonly writtenMs: number; skipped: number }>();

  constructor(
    level: LogLevel,
    output: (line: string) => void = (line: string): void => void process.stderr.write(line),
  ) {
    this.level = level;
    this.output = output;
  }

  write(level: Exclude<LogLevel, 'silent'>, message: string, fields: LogFields = {}): void {
    if (LOG_LEVELS.indexOf(level) > LOG_LEVELS.indexOf(this.level)) return;
    const { method, route, status, durationMs, tokenId } = fields;
    let skipped: number | undefined;
    if (this.level !== 'info') {
      const key = [message, method, route, status].join();
      const last = this.repeats.get(key);
      if (last !== undefined && performance.now() - last.writtenMs < REPEAT_MS) {
        last.skipped++;
        return;
      }
      skipped = last?.skipped || undefined;
      this.repeats.set(key, { writtenMs: performance.now(), skipped: 0 });
    }
    const error = fields.error === undefined ? undefined : outlineOf(fields.error);
    const time = new Date().toISOString();
    this.output(
      `${JSON.stringify({ time, level, message, method, route, status, durationMs, tokenId, error, skipped })}\n`,
    );
  }
}
