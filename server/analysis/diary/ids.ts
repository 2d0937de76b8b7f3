/** Ids such as `500001-L12`: unique in a dataset, and the same however its points arrived. */

const LETTERS = { stay: 'S', place: 'P', trip: 'T', leg: 'L' } as const;
export type DiaryItem = keyof typeof LETTERS;

export function idOf(participant: string, item: DiaryItem, number: number): string {
  return `${participant}-${LETTERS[item]}${number}`;
}

export function parseLegId(id: string): { participant: string; number: number } | undefined {
  const match = /^(.+)-L([1-9]\d{0,8})$/s.exec(id);
  return match === null ? undefined : { participant: match[1], number: Number(match[2]) };
}
