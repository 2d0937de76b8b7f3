import { LEG_MODES, type Leg, type LegMode } from '../diary/diary.ts';

interface Amounts {
  legs: number;
  distanceM: number;
  durationMs: number;
}

export interface ModeShare extends Readonly<Amounts> {
  readonly mode: LegMode;
  /** From 0 to 1; null where the total is 0. */
  readonly legShare: number | null;
  readonly distanceShare: number | null;
  readonly timeShare: number | null;
}

function nothing(): Amounts {
  return { legs: 0, distanceM: 0, durationMs: 0 };
}

/** Adds up legs by mode. A leg of one fix shows no travel, and is left out. */
export class ModalSplit {
  private readonly total = nothing();
  private readonly byMode = new Map(LEG_MODES.map((mode) => [mode, nothing()]));

  add({ mode, distanceM, startMs, endMs }: Leg): void {
    if (startMs === endMs) return;
    for (const amounts of [this.total, this.byMode.get(mode) as Amounts]) {
      amounts.legs++;
      amounts.distanceM += distanceM;
      amounts.durationMs += endMs - startMs;
    }
  }

  /** Of the modes that occur. */
  shares(): ModeShare[] {
    return [...this.byMode]
      .filter(([, { legs }]) => legs > 0)
      .map(([mode, amounts]) => {
        const share = (key: keyof Amounts): number | null =>
          this.total[key] === 0 ? null : amounts[key] / this.total[key];
        return {
          mode,
          ...amounts,
          legShare: share('legs'),
          distanceShare: share('distanceM'),
          timeShare: share('durationMs'),
        };
      });
  }
}
