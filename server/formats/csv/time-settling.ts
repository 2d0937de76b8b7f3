/** Settles, from what a whole file showed, what its times leave open. */
import { UserError } from '../../core/errors.ts';
import { DAY_MS } from '../../core/time-zone.ts';
import { counted, quoted } from '../../core/wording.ts';
import type { DateOrder } from '../cells/written-time.ts';
import type { RepeatedTime, TimeEvidence, TimeStyle } from './time-reader.ts';

/** Up to this share of dates in the other order are slips, and become rejects. */
const STRAY_DATE_SHARE = 0.01;

/** The order of day and month; undefined if no date of the file depends on it. */
export function settleDateOrder(blocks: readonly TimeEvidence[]): DateOrder | undefined {
  const dayFirst = blocks.reduce((sum, block) => sum + block.dayFirst, 0);
  const monthFirst = blocks.reduce((sum, block) => sum + block.monthFirst, 0);
  const remedy = 'Give --date-order dmy or --date-order mdy.';
  if (Math.min(dayFirst, monthFirst) > STRAY_DATE_SHARE * Math.max(dayFirst, monthFirst)) {
    const counts = `${counted(dayFirst, 'date')} can only be day first and ${counted(monthFirst, 'date')} only month first`;
    throw new UserError('bad-input', `${counts}. ${remedy}`);
  }
  if (dayFirst + monthFirst > 0) return dayFirst > monthFirst ? 'dmy' : 'mdy';
  const doubtful = blocks.find((block) => block.doubtfulDate !== undefined)?.doubtfulDate;
  if (doubtful === undefined) return undefined;
  throw new UserError(
    'bad-input',
    `no date shows whether ${quoted(doubtful)} has the day or the month first. ${remedy}`,
  );
}

export interface RepeatedHours<Time extends RepeatedTime> {
  /** The times that belong to the second pass of the clock. */
  readonly later: Time[];
  /** How many times the order of rows could not place. */
  readonly undecided: number;
}

/** When clocks go back, a track in time order jumps back once: that jump parts the two passes of the clock. */
export function settleRepeatedHours<Time extends RepeatedTime>(timesInFileOrder: readonly Time[]): RepeatedHours<Time> {
  const nights = new Map<string, Time[]>();
  for (const time of timesInFileOrder) {
    const key = `${Math.floor(time.wallMs / DAY_MS)} ${time.participant}`;
    if (!nights.get(key)?.push(time)) nights.set(key, [time]);
  }
  const later: Time[][] = [];
  let undecided = 0;
  for (const times of nights.values()) {
    const falls = times.flatMap((time, i) => (i > 0 && time.wallMs < times[i - 1].wallMs ? i : []));
    const rises = times.flatMap((time, i) => (i > 0 && time.wallMs > times[i - 1].wallMs ? i : []));
    if (falls.length === 1 && rises.length >= 1) later.push(times.slice(falls[0]));
    else if (rises.length === 1 && falls.length > 1) later.push(times.slice(0, rises[0]));
    else undecided += times.length;
  }
  return { later: later.flat(), undecided };
}

export function undecidedTimesNotice(times: number): string {
  return (
    `For ${counted(times, 'time')} in the hour that repeats when clocks go back, the order of rows does not show ` +
    'which pass is meant. They were read as the first.'
  );
}

/** What was assumed in reading the column `header`. */
export function timeNotices(
  header: string,
  style: TimeStyle,
  blocks: readonly TimeEvidence[],
  givenOrder: DateOrder | undefined,
): string[] {
  const inferredOrder =
    givenOrder === undefined && blocks.some(({ dayFirst, monthFirst }) => dayFirst + monthFirst > 0);
  return [
    blocks.some(({ zoneless }) => zoneless > 0) &&
      'Times with no zone were read as UTC. If they are local, give --timezone.',
    style.numbers === 'serial-days' && `${quoted(header)} was read as a spreadsheet's count of days.`,
    inferredOrder &&
      `Dates were read ${style.dateOrder === 'mdy' ? 'month' : 'day'} first, since some fit no other order.`,
  ].filter((notice) => notice !== false);
}
