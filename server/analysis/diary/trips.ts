import type { Diary, Episode, Leg, LegMode, Position } from './diary.ts';

export interface Trip extends Episode {
  readonly legs: readonly Leg[];
  readonly distanceM: number;
  /** The mode that covers the most distance. */
  readonly mainMode: LegMode;
  /** The numbers of the stays at its ends; null where it starts or ends with a gap or with the track. */
  readonly originStay: number | null;
  readonly destinationStay: number | null;
  readonly from: Position;
  readonly to: Position;
}

function mainModeOf(legs: readonly Leg[]): LegMode {
  const metres = new Map<LegMode, number>();
  for (const { mode, distanceM } of legs) metres.set(mode, (metres.get(mode) ?? 0) + distanceM);
  return [...metres].sort((a, b) => b[1] - a[1])[0][0];
}

/** Trip number `n` is at index `n - 1`. Trips are not stored, since corrections change their main mode. */
export function tripsOf({ stays, legs }: Diary): Trip[] {
  const stayEndingAt = new Map(stays.map(({ endMs }, index) => [endMs, index + 1]));
  const stayStartingAt = new Map(stays.map(({ startMs }, index) => [startMs, index + 1]));
  const legsOfTrip: Leg[][] = [];
  for (const leg of legs) if (!legsOfTrip[leg.trip - 1]?.push(leg)) legsOfTrip[leg.trip - 1] = [leg];
  return legsOfTrip.map((own) => {
    const { startMs, from } = own[0];
    const { endMs, to } = own[own.length - 1];
    return {
      startMs,
      endMs,
      from,
      to,
      legs: own,
      points: own.reduce((sum, leg) => sum + leg.points, 0),
      distanceM: own.reduce((sum, leg) => sum + leg.distanceM, 0),
      mainMode: mainModeOf(own),
      originStay: stayEndingAt.get(startMs) ?? null,
      destinationStay: stayStartingAt.get(endMs) ?? null,
    };
  });
}
