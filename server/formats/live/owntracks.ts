/** OwnTracks in HTTP mode: https://owntracks.org/booklet/tech/http/ */
import { isObject, type JsonObject } from '../json/json-records.ts';
import { type Message, readEach, type SentPoint, type SentReject } from './message.ts';
import { BadValue, fixOf, pointTime } from './values.ts';

function pointOf({ _type, tst, lat, lon, acc }: JsonObject): SentPoint {
  if (_type === 'encrypted') throw new BadValue('the message is encrypted; remove the encryption key in the app');
  return [pointTime(tst), ...fixOf(lat, lon, acc)];
}

/** Takes one message or a list. Those that are not locations, such as waypoints and transitions, add nothing. */
export function readOwnTracks(body: unknown): Message {
  const rejects: SentReject[] = [];
  const locations = (Array.isArray(body) ? body : [body])
    .filter(isObject)
    .filter(({ _type }) => _type === 'location' || _type === 'encrypted');
  return { points: readEach(locations, rejects, pointOf), rejects };
}
