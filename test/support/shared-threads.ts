/**
 * Starting threads and warming up their code costs more than most tests' work. So within a test process, all pools of
 * one size are the same pool, which lasts as long as the process. Commands that tests start still have their own.
 */
import { Threads } from '../../server/jobs/threads.ts';

const { start } = Threads.prototype;
const owners = new Map<number, Threads>();

Threads.prototype.start = function (this: Threads) {
  const owner = owners.get(this.count) ?? new Threads(this.count);
  owners.set(this.count, owner);
  return start.call(owner);
};
