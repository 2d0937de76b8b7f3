import lookUpZone from '@photostructure/tz-lookup';
import shippedModel from '../../models/travel-modes.json' with { type: 'json' };
import { buildDiary, type ModeDetector } from '../analysis/diary/build-diary.ts';
import type { Diary as FoundDiary } from '../analysis/diary/diary.ts';
import type { TrackPoints } from '../analysis/diary/fixes.ts';
import { modeDetector } from '../analysis/diary/modes/detect-modes.ts';
import { type ModeModel, parseModeModel } from '../analysis/diary/modes/model.ts';
import { DIARY_PARAMETERS, diaryParameters } from '../analysis/diary/parameters.ts';
import { tripsOf } from '../analysis/diary/trips.ts';
import { TimeZone } from '../core/time-zone.ts';
import { checkOptions, inRange } from './options.ts';
import { trackOf } from './track.ts';
import type { Diary, DiaryOptions, Point } from './types.ts';

const OPTIONS = { ...DIARY_PARAMETERS, timeZone: { default: '' }, model: { default: '' } };

let prepared: { readonly model?: string; readonly detect: ModeDetector } | undefined;

/** A model is prepared once for all the participants of a study. */
function detectorFor(model: string | undefined): ModeDetector {
  if (prepared === undefined || prepared.model !== model) {
    prepared = {
      model,
      detect: modeDetector(model === undefined ? (shippedModel as ModeModel) : parseModeModel(model)),
    };
  }
  return prepared.detect;
}

function zoneAtStart({ lat, lon }: TrackPoints): string {
  const first = lat.findIndex((degrees) => !Number.isNaN(degrees));
  return first < 0 ? 'UTC' : lookUpZone(lat[first], lon[first]);
}

function sectionOf({ timeMs, lat, lon, steps, accuracy }: TrackPoints, start: number, end: number): TrackPoints {
  return {
    timeMs: timeMs.subarray(start, end),
    lat: lat.subarray(start, end),
    lon: lon.subarray(start, end),
    steps: steps?.subarray(start, end),
    accuracy: accuracy?.subarray(start, end),
  };
}

function publicDiary(found: FoundDiary): Diary {
  return {
    stays: found.stays.map(({ place, startMs, endMs, lat, lon, points }, index) => {
      return { id: index + 1, placeId: place, startMs, endMs, lat, lon, points };
    }),
    places: found.places.map(({ purpose, lat, lon }, index) => ({ id: index + 1, purpose, lat, lon })),
    trips: tripsOf(found).map((trip, index) => {
      const { mainMode, startMs, endMs, distanceM, from, to, points } = trip;
      const stays = { originStayId: trip.originStay, destinationStayId: trip.destinationStay };
      return { id: index + 1, mainMode, ...stays, startMs, endMs, distanceM, from, to, points };
    }),
    legs: found.legs.map(({ trip, mode, confidence, startMs, endMs, distanceM, from, to, points }, index) => {
      return { id: index + 1, tripId: trip, mode, confidence, startMs, endMs, distanceM, from, to, points };
    }),
  };
}

/**
 * The travel diary of one participant's points, in any order, as `modetrail analyse --method diary` makes it.
 * @throws A `TypeError` or `RangeError` that names the bad point or option.
 */
export function analyseDiary(points: Iterable<Point>, options: DiaryOptions = {}): Diary {
  checkOptions(options, OPTIONS);
  const parameters = inRange(() => diaryParameters(options));
  const detect = inRange(() => detectorFor(options.model));
  const track = trackOf(points);
  const zone = inRange(() => TimeZone.named(options.timeZone ?? zoneAtStart(track)));
  const read = (start: number, end: number): TrackPoints => sectionOf(track, start, end);
  return publicDiary(buildDiary({ points: track.timeMs.length, read }, parameters, zone, detect));
}
