import type { Progress } from '../jobs/context.ts';

const BAR_WIDTH = 28;
const REDRAW_MS = 100;
const LINE_INTERVAL_MS = 5000;
const CLEAR_LINE = '\r\u001b[K';

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Shows progress on standard error: a bar on a terminal, and otherwise a plain line now and then. */
export class ProgressDisplay implements Progress {
  private readonly output: NodeJS.WriteStream = process.stderr;
  private readonly isTerminal: boolean = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private stage = '';
  private stageStartMs = 0;
  private startShare = 0;
  private shownMs = 0;

  update(stage: string, done: number, total: number): void {
    const nowMs = performance.now();
    const share = total > 0 ? Math.min(done / total, 1) : 1;
    const isNewStage = stage !== this.stage;
    if (isNewStage) {
      this.stage = stage;
      this.stageStartMs = nowMs;
      this.startShare = share;
    } else if (nowMs - this.shownMs < (this.isTerminal ? REDRAW_MS : LINE_INTERVAL_MS)) {
      return;
    }
    this.shownMs = nowMs;
    const secondsLeft = ((nowMs - this.stageStartMs) / 1000 / (share - this.startShare)) * (1 - share);
    const status = `${Math.floor(100 * share)}%${secondsLeft > 0 && Number.isFinite(secondsLeft) ? `, ${formatDuration(secondsLeft)} left` : ''}`;
    const bar = '█'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '░');
    this.show(
      this.isTerminal ? `${stage.padEnd(10)} ${bar} ${status}` : isNewStage ? `${stage}...` : `${stage}: ${status}`,
    );
  }

  waiting(reason: string): void {
    if (reason !== this.stage) this.show(`${reason}...`);
    this.stage = reason;
  }

  /** Takes the bar away, before anything else is written. */
  clear(): void {
    if (this.isTerminal && this.stage !== '') this.output.write(CLEAR_LINE);
    this.stage = '';
  }

  private show(line: string): void {
    this.output.write(this.isTerminal ? CLEAR_LINE + line.slice(0, (this.output.columns || 80) - 1) : `${line}\n`);
  }
}
