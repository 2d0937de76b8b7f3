interface Named {
  readonly timeZone?: string;
  readonly rateHz?: number;
}

/** The readers of files name two of their options as the command line's flags do. */
export function asReadOptions<Given extends Named>({
  timeZone,
  rateHz,
  ...others
}: Given): Omit<Given, keyof Named> & { timezone?: string; rate?: number } {
  return { ...others, timezone: timeZone, rate: rateHz };
}
