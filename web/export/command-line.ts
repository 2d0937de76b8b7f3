import { type Choice, fileNameOf, KEY_FILE } from './choice.ts';

/** For a POSIX shell, in which nothing between single quotes has a meaning. */
export function shellWord(text: string): string {
  return /^[\w.,:/+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The command that writes the same. It writes a folder where the page gives a zip. */
export function commandLine(dataset: string, choice: Choice): string {
  const { table, format, zones, share } = choice;
  const isFolder = format.extension === 'zip';
  const flags = {
    dataset: dataset === 'default' ? undefined : dataset,
    participant: choice.participant,
    from: choice.from,
    to: choice.to,
    by: choice.by.join(),
    cell: choice.cellM,
    zones: zones?.file.name,
    'zone-name': zones?.nameProperty,
    window: choice.windowS,
    'max-gap-ms': choice.maxGapMs,
    'key-file': share && KEY_FILE,
    'home-radius': share?.homeRadiusM,
    'min-people': share?.minPeople,
    format: format.name === format.extension ? undefined : format.name,
    out: isFolder ? `${share ? 'shared-' : ''}${table.name}/` : fileNameOf(choice),
  };
  const words = Object.entries(flags).flatMap(([flag, value]) => (value ? [`--${flag}`, shellWord(value)] : []));
  return [
    'modetrail export',
    ...(table.name === 'trackintel' ? [] : [table.name]),
    ...(share ? ['--share'] : []),
    ...words,
  ].join(' ');
}
