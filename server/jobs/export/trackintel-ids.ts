/** trackintel wants whole numbers as ids, and a line for every leg. */
import type { Diary } from '../../analysis/diary/diary.ts';
import type { DiaryItem } from '../../analysis/diary/ids.ts';
import { tripsOf } from '../../analysis/diary/trips.ts';
import { listTracks } from '../../store/track-list.ts';
import type { Frame } from './diary-source.ts';
import type { Export } from './table-source.ts';

/** The id of a participant's stay, place, trip or leg; null if the export leaves it out, so that no link dangles. */
export type IdFinder = (item: DiaryItem, number: number | null) => number | null;

/** An id is the participant's rank times this, plus the item's number: the same in every file, under any filter. */
const IDS_PER_PARTICIPANT = 1e9;

/** What pandas reads as a missing value. */
const MISSING = /^(#N\/A( N\/A)?|#NA|1\.#(IND|QNAN)|<NA>|N\/A|n\/a|NA|NULL|null|NaN|nan|None)$/;

const TEXT_IDS = 'dtype={"user_id": str}, keep_default_na=False, na_values=[""]';

/** pandas guesses a column's type, file by file and block by block, whatever the quotes. */
function misreadNotices(names: readonly string[]): string[] {
  const numbers = new Set(names.map(Number).filter(Number.isFinite));
  const isSafe = numbers.size === names.length || (numbers.size === 0 && !names.some((name) => MISSING.test(name)));
  if (isSafe) return [];
  return [`pandas may merge or lose some of these participants' ids. Give trackintel's readers ${TEXT_IDS}.`];
}

export class TrackintelIds {
  readonly notices: readonly string[];
  private readonly ranks: ReadonlyMap<string, number>;

  private constructor(names: readonly string[], exported: readonly string[]) {
    this.ranks = new Map(names.map((name, index) => [name, index + 1]));
    this.notices = misreadNotices(exported);
  }

  static async of({ session, dataset, options }: Export): Promise<TrackintelIds> {
    const names = (await listTracks(session.db, dataset.id)).map(({ name }) => name);
    return new TrackintelIds(names, [...new Set(options.participants ?? names)]);
  }

  finderFor(diary: Diary & { readonly participant: string }, { overlaps }: Frame): IdFinder {
    const visited = new Set(diary.stays.filter(overlaps).map(({ place }) => place));
    const legs = new Set(diary.legs.filter((leg) => leg.distanceM > 0 && overlaps(leg)));
    const isWritten: Record<DiaryItem, readonly boolean[]> = {
      stay: diary.stays.map(overlaps),
      place: diary.places.map((_, index) => visited.has(index + 1)),
      leg: diary.legs.map((leg) => legs.has(leg)),
      trip: tripsOf(diary).map((trip) => trip.legs.some((leg) => legs.has(leg))),
    };
    const base = IDS_PER_PARTICIPANT * (this.ranks.get(diary.participant) as number);
    return (item: DiaryItem, number: number | null): number | null =>
      number !== null && isWritten[item][number - 1] ? base + number : null;
  }
}
