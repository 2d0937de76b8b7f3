import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../core/errors.ts';
import type { Arrival } from '../../store/live-inbox.ts';

export interface IntakeLimits {
  /** Of the messages that wait while a group is written. */
  readonly messages: number;
  readonly characters: number;
  /** From a group's first message until it is stored or refused. */
  readonly waitMs: number;
}

const LIMITS: IntakeLimits = { messages: 20_000, characters: 32 << 20, waitMs: 5000 };
/** A commit costs as much as dozens of messages, so a busy server lets this long pass between two. */
const COMMIT_GAP_MS = 20;

function behind(): UserError {
  return new UserError('unavailable', 'The database is not keeping up. Send this again shortly.');
}

/** The messages of one commit. */
class Group {
  readonly arrivals: Arrival[] = [];
  readonly stored: Promise<void>;
  characters = 0;
  isOverdue = false;
  settle!: (writing: Promise<void>) => void;

  constructor(waitMs: number) {
    this.stored = new Promise((resolve, reject) => {
      const deadline = setTimeout(() => {
        this.isOverdue = true;
        reject(behind());
      }, waitMs);
      this.settle = (writing: Promise<void>): void =>
        void writing.then(resolve, reject).finally(() => clearTimeout(deadline));
    });
  }
}

/** Group commit: what arrives while one write waits for the disk shares the next. */
export class Intake {
  private readonly write: (arrivals: readonly Arrival[]) => Promise<void>;
  private readonly limits: IntakeLimits;
  private open?: Group;
  private writing: Promise<void> = Promise.resolve();

  constructor(write: (arrivals: readonly Arrival[]) => Promise<void>, limits: IntakeLimits = LIMITS) {
    this.write = write;
    this.limits = limits;
  }

  /** Resolves once the message is durable. After a failure it may be stored or not, so sending it again is right. */
  add(arrival: Arrival): Promise<void> {
    const group = this.open === undefined || this.open.isOverdue ? this.openGroup() : this.open;
    const isFull = group.arrivals.length >= this.limits.messages || group.characters >= this.limits.characters;
    if (isFull) return Promise.reject(behind());
    group.arrivals.push(arrival);
    group.characters += arrival.data.length;
    return group.stored;
  }

  /** Resolves once all that was added is stored or refused. */
  drained(): Promise<void> {
    return this.writing;
  }

  private openGroup(): Group {
    // An overdue group's turn is still to come, and passes to the new one.
    if (this.open === undefined) this.writing = this.writing.then(() => this.writeOpenGroup());
    this.open = new Group(this.limits.waitMs);
    return this.open;
  }

  private async writeOpenGroup(): Promise<void> {
    const group = this.open as Group;
    this.open = undefined;
    if (group.isOverdue) return;
    const writing = this.write(group.arrivals);
    group.settle(writing);
    await Promise.allSettled([writing, sleep(COMMIT_GAP_MS)]);
  }
}
