import { PARTICIPANT } from '../../core/point-columns.ts';
import { LIMITS } from '../limits.ts';
import type { ColumnReader } from './read-rows.ts';
import type { Cells } from './row-scanner.ts';
import { CellTexts, TextReader, type TextRule } from './text-reader.ts';

const participantRule: TextRule = (text: string): ReturnType<TextRule> => {
  if (text === '') return { fault: 'no participant' };
  if (text.length <= LIMITS.participantIdLength) return text;
  return { fault: `the participant's id is longer than ${LIMITS.participantIdLength} characters` };
};

const MAX_KNOWN_PARTICIPANTS = 500_000;
let knownParticipants = new CellTexts(participantRule);

/** With no `field`, every row is of `participant`. */
export function participantReader(field: number | undefined, participant: string): ColumnReader {
  if (knownParticipants.size > MAX_KNOWN_PARTICIPANTS) knownParticipants = new CellTexts(participantRule);
  if (field !== undefined) return new TextReader(PARTICIPANT, field, true, knownParticipants);
  const read = (_: readonly Cells[], target: Float64Array): void => void target.fill(0);
  return { column: PARTICIPANT, fields: [], texts: [participant], read };
}
