/** The closing summaries, as lines of text. */
import { LEG_MODES } from '../analysis/diary/diary.ts';
import { lossesOf } from '../analysis/rules/funnel.ts';
import { counted, formatCount, formatPercent, quoted } from '../core/wording.ts';
import type { DiarySummary, RulesSummary } from '../jobs/analyse/analyse.ts';
import type { ExportSummary } from '../jobs/export/export.ts';
import type { ImportSummary } from '../jobs/import/import.ts';
import type { Preview, PreviewRow } from '../jobs/import/preview.ts';
import type { LayoutSummary, ReadingSummary } from '../jobs/import/summary.ts';

/** Rows as aligned columns. Cells that start with a digit or a minus stand to the right. */
export function alignedRows(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const isCount = widths.map((_, column) => rows.slice(1).every((row) => /^-?[\d,.]*%?$/.test(row[column])));
  const aligned = (cell: string, column: number): string =>
    isCount[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(aligned).join('  ').trimEnd());
}

export function noticeLines(notices: readonly string[]): string[] {
  return notices.map((notice) => (notice.startsWith('Warning') ? notice : `Note: ${notice}`));
}

export function roleList(columns: Readonly<Record<string, string>>): string[] {
  return Object.entries(columns).map(
    ([role, header]) => `${role}=${/^[\w-]+$/.test(header) ? header : quoted(header)}`,
  );
}

export function rejectLines({ rejects, firstReject }: Pick<ReadingSummary, 'rejects' | 'firstReject'>): string[] {
  if (firstReject === undefined) return [];
  const { line, file, reason } = firstReject;
  return [`  Rejected ${counted(rejects, 'row')}, the first at line ${line} of ${file}: ${reason}.`];
}

function layoutLine({ columns, kept, files, firstFile }: LayoutSummary, isOnlyOne: boolean): string {
  const roles = roleList(columns);
  if (columns.participant === undefined) roles.unshift('participant from the name');
  if (kept.length > 0) roles.push(`kept: ${kept.join(', ')}`);
  const where = isOnlyOne ? '' : ` of ${firstFile}${files > 1 ? ` and ${formatCount(files - 1)} more` : ''}`;
  return `  Columns${where}: ${roles.join(', ')}`;
}

function readingLines({ layouts, rejects, firstReject, notices }: ReadingSummary): string[] {
  return [
    ...layouts.slice(0, 10).map((layout) => layoutLine(layout, layouts.length === 1)),
    ...rejectLines({ rejects, firstReject }),
    ...noticeLines(notices),
  ];
}

export function importLines(summary: ImportSummary): string[] {
  const { pointsAdded, participants, files, dataset, repeats, rejects, timeZone } = summary;
  return [
    `Imported ${counted(pointsAdded, 'new point')} of ${counted(participants, 'participant')} from ${counted(files, 'file')} ` +
      `into ${quoted(dataset)} (days follow ${timeZone}).`,
    ...(repeats > 0 ? [`  Dropped ${counted(repeats, 'exact repeat')}.`] : []),
    ...readingLines(summary),
    ...(rejects > 0 ? ['Note: "modetrail export rejects" lists the rejected rows.'] : []),
  ];
}

export function previewLines(preview: Preview): string[] {
  const cellsOf = ({ kept, ...own }: PreviewRow): [string, unknown][] => [
    ...Object.entries(own),
    ...Object.entries(kept ?? {}),
  ];
  const rows = preview.firstRows.map(cellsOf);
  const headers = rows.slice(0, 1).map((cells) => cells.map(([name]) => name));
  return [
    `Would read ${counted(preview.rows - preview.rejects, 'point')} from ${counted(preview.files, 'file')}. Nothing was stored.`,
    ...readingLines(preview),
    '',
    ...alignedRows([...headers, ...rows.map((cells) => cells.map(([, value]) => String(value ?? '')))]),
  ];
}

function analysedAndKept(analysed: number, all: number): string {
  return (
    counted(analysed, 'participant') +
    (all > analysed ? `, and kept the results of ${formatCount(all - analysed)} unchanged` : '')
  );
}

export function diaryLines({ run, counts, parameters, participantsAnalysed, notices }: DiarySummary): string[] {
  const modes = LEG_MODES.filter((mode) => counts[`${mode}Legs`] > 0);
  const allMetres = modes.reduce((sum, mode) => sum + counts[`${mode}Metres`], 0);
  const rows = modes.map((mode) => {
    const metres = counts[`${mode}Metres`];
    return [
      mode,
      formatCount(counts[`${mode}Legs`]),
      formatCount(Math.round(metres / 1000)),
      formatPercent(metres, allMetres),
    ];
  });
  return [
    `Run ${run} made the diaries of ${analysedAndKept(participantsAnalysed, counts.participants)}.`,
    `  ${counted(counts.stays, 'stay')} at ${counted(counts.places, 'place')}, ${counted(counts.participantsWithHome, 'home')}, ` +
      `${counted(counts.trips, 'trip')} and ${counted(counts.outliers, 'outlier')}. Modes by the model ${quoted(parameters.model)}:`,
    ...alignedRows([['mode', 'legs', 'km', 'of distance'], ...rows]).map((row) => `  ${row}`),
    ...noticeLines(notices),
  ];
}

export function rulesLines({ run, funnel, parameters, participantsAnalysed, notices }: RulesSummary): string[] {
  const share = (points: number): string => formatPercent(points, funnel.points);
  const losses = lossesOf(funnel, parameters).filter(({ points }) => points > 0);
  const rows = alignedRows([
    [formatCount(funnel.points), share(funnel.points), 'points in'],
    ...losses.map(({ points, cause }) => [`-${formatCount(points)}`, share(points), cause]),
    [
      formatCount(funnel.classified),
      share(funnel.classified),
      `classified: ${formatPercent(funnel.walking, funnel.classified)} walking, ${formatPercent(funnel.transit, funnel.classified)} transit`,
    ],
    [
      formatCount(funnel.cleaned),
      share(funnel.cleaned),
      `cleaned: transit and ${counted(funnel.activityPoints, 'activity point')}`,
    ],
  ]);
  return [
    `Run ${run} applied the rules to ${analysedAndKept(participantsAnalysed, funnel.participants)}.`,
    ...rows.map((row) => `  ${row}`),
    ...noticeLines(notices),
  ];
}

export const NO_POINTS =
  'Note: The dataset has no points. "modetrail import" adds tracks, and "modetrail motion" works on motion data.';

export function exportLines({ rows, table, notices }: ExportSummary, path: string | undefined): string[] {
  return [
    ...(path === undefined ? [] : [`Wrote ${counted(rows, 'row')} of ${table} to ${path}.`]),
    ...noticeLines(notices),
  ];
}
