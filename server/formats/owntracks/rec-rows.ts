/** The files of the OwnTracks Recorder: on each line a time of arrival, a tag and a message in JSON. */
import { decodeText } from '../cells/text.ts';
import { splitLines, wholeLines } from '../input/lines.ts';
import { BadRecord, type Batches, type NamedRow } from '../input/rows-to-csv.ts';
import { isObject } from '../json/json-records.ts';

function messageOf(line: string): unknown {
  try {
    return JSON.parse(line.slice(line.indexOf('{')));
  } catch {
    return undefined;
  }
}

function rowOf(line: string): NamedRow {
  if (line.trim() === '') return {};
  const message = messageOf(line);
  if (!isObject(message)) return new BadRecord('its message is not JSON', line);
  if ((message._type ?? 'location') !== 'location') return {};
  // The time of the fix is `tst`. A message may arrive hours later.
  const { tst, lat, lon } = message;
  if (tst === undefined) return new BadRecord('no time', line);
  // `_id` numbers messages, and would be taken for the participant.
  const others = Object.entries(message).filter(([name, value]) => name[0] !== '_' && typeof value !== 'object');
  return { tst, lat: lat ?? null, lon: lon ?? null, ...Object.fromEntries(others) };
}

/** A row for each line: a blank one for a message that is no location. */
export async function* recRows(bytes: AsyncIterable<Uint8Array>): Batches<NamedRow> {
  for await (const lines of wholeLines(bytes)) yield splitLines(decodeText(lines)).map(rowOf);
}
