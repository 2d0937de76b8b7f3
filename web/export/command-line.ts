import { type Choice, fileNameOf } from './choice.ts';

/** For a POSIX shell, in which nothing between single quotes has a meaning. */
export function shellWord(text: string): string {
  return /^[\w.,:/+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The command that writes the same. It writes a folder where the page gives a zip. */
export function commandLine(dataset: string, choice: Choice): string {
  const { table, format, zones } = choice;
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
    'max-gap': choice.maxGapMs,
    format: format.name === format.extension ? undefined : format.name,
    out: isFolder ? `${table.name}/` : fileNameOf(choice),
  };
  const words = Object.entries(flags).flatMap(([flag, value]) => (value ? [`--${flag}`, shellWord(value)] : []));
  return ['modetrail export', ...(table.name === 'trackintel' ? [] : [table.name]), ...words].join(' ');
}
