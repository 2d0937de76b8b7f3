import { appliesTo } from '../../analysis/diary/corrections.ts';
import type { Episode, Leg, Place, Stay } from '../../analysis/diary/diary.ts';
import { idOf } from '../../analysis/diary/ids.ts';
import type { ParticipantDiary } from '../diary/read-diaries.ts';
import type { Period } from '../tracks/selection.ts';

type Identified<Item> = Item & { readonly id: string };

export interface DiaryView {
  readonly stays: Identified<Omit<Stay, 'points' | 'place'> & Pick<Place, 'purpose'>>[];
  readonly legs: Identified<Omit<Leg, 'points' | 'trip' | 'from' | 'to'> & { readonly isCorrected: boolean }>[];
  readonly places: Identified<Place>[];
}

export function isCorrected({ corrections }: ParticipantDiary, leg: Leg): boolean {
  return corrections.some((correction) => appliesTo(correction, leg));
}

/** The stays and legs that reach into a period, with home and school or work. */
export function diaryView(diary: ParticipantDiary, { fromMs, untilMs }: Period): DiaryView {
  const { participant } = diary;
  const isOutside = ({ startMs, endMs }: Episode): boolean =>
    (untilMs !== undefined && startMs >= untilMs) || (fromMs !== undefined && endMs < fromMs);
  return {
    stays: diary.stays.flatMap((stay, index) => {
      if (isOutside(stay)) return [];
      const { startMs, endMs, lat, lon } = stay;
      const { purpose } = diary.places[stay.place - 1];
      return { id: idOf(participant, 'stay', index + 1), startMs, endMs, lat, lon, purpose };
    }),
    legs: diary.legs.flatMap((leg, index) => {
      if (isOutside(leg)) return [];
      const { startMs, endMs, mode, detectedMode, confidence, distanceM } = leg;
      const id = idOf(participant, 'leg', index + 1);
      return { id, startMs, endMs, mode, detectedMode, confidence, distanceM, isCorrected: isCorrected(diary, leg) };
    }),
    places: diary.places.flatMap((place, index) =>
      place.purpose === null ? [] : { id: idOf(participant, 'place', index + 1), ...place },
    ),
  };
}
