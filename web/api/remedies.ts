/** The readers' remedies name options of the command line. These name the page's controls instead. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/ (Its columns are .*|It has no header\.)(?= Name (it|them) with)/s, ''],
  [/Name (it|them) with --column [xyz]=.*/, 'Choose them under “Columns”.'],
  [/Name it with --column time=HEADER, or .* --rate/, 'Choose it under “Columns”, or set the “Rate”'],
  [/Give --time-unit s, ms, us or ns/, 'Choose the “Unit of time”'],
  [/ive --column time=none (and|with) --rate/, 'ive None as the column of time, and set the “Rate”'],
  [/with --column (participant=HEADER or )?device=HEADER/, 'under “Columns”'],
  [/Name them with --column .*/, 'Choose Latitude and Longitude above their columns.'],
  [/Name (it|its column) with --column time=HEADER/, 'Choose Time above its column'],
  [/Name its column with --column date=HEADER/, 'Choose Date above its column'],
  [/Choose one, as in --column .*/s, 'Choose that role above the right one.'],
  [/Give it, as in --start .*/, 'Set it under “Start of relative times”.'],
  [/Give --date-order .*/, 'Choose the “Order of dates”.'],
  [/Give --steps .*/, 'Choose what the “Step column” counts.'],
  [/(give|name it with) --timezone/, 'choose their “Time zone” when importing'],
  [/give --encoding/, 'choose the “Encoding” when importing'],
  [/--strict is on/, '“Stop at the first bad row” is on'],
  [/ for --keep/, ' to keep'],
  [/^--keep takes/, 'You can keep'],
  [/^--start/, 'The start'],
  [/--gravity included or --sensor gyroscope/, 'the “Gravity” or the “Sensor”'],
  [/a --start or --participant/, 'a start or a participant’s id'],
  [/ and --start\b/, ' and the “Start of relative times”'],
  [/--units/, 'the “Units”'],
  [/--sensor/, 'the “Sensor”'],
  [/^--rate/, 'The rate'],
  [/^--participant/, 'The participant’s id'],
  [/--participant/, 'the “Participant’s id”'],
];

export function inPageWords(message: string): string {
  return REMEDIES.reduce((text, [remedy, words]) => text.replace(remedy, words), message);
}
