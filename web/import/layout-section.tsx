import type { VNode } from 'preact';
import type { LayoutPreview, Problem, ReadOptions } from '../../server/http/schemas/imports.ts';
import { inPageWords } from '../api/remedies.ts';
import { countOf, formatClock, formatDate } from '../format.ts';
import { Notices } from '../ui/message.tsx';
import { Section } from '../ui/sheet.tsx';
import { ScrollingTable } from '../ui/table.tsx';
import { chosenUse, type Use, withUse } from './corrections.ts';
import { ROLE_LABELS } from './wording.ts';

const USES = Object.entries({ ignore: 'Not used', ...ROLE_LABELS, keep: 'Keep for exports' });
const VALUE_LABELS: Readonly<Record<string, string>> = {
  ...ROLE_LABELS,
  new_steps: 'New steps',
  accuracy: 'Accuracy (m)',
};
const SHOWN_COLUMNS = 300;

interface Props {
  readonly layout: LayoutPreview;
  readonly options: ReadOptions;
  readonly onChange: (options: ReadOptions) => void;
}

export function ProblemNote({ problem: { file, message, outcome } }: { readonly problem: Problem }): VNode {
  const opening = {
    fails: `“${file}” cannot be imported as it stands: `,
    'may-fail': `“${file}” will fail, unless the rest of it settles this. At its start, `,
    'passed-over': `“${file}” will be passed over: `,
  }[outcome];
  return (
    <p class={outcome === 'fails' ? 'failure' : 'import-warning'} role="alert">
      {file !== undefined && opening}
      {inPageWords(message)}
    </p>
  );
}

/** `name` is that of a file, or the id of a layout. */
export function LeaveOut({
  name,
  file,
  options,
  onChange,
}: Omit<Props, 'layout'> & { readonly name: string; readonly file: string }): VNode {
  const others = (options.leaveOut ?? []).filter((other) => other !== name);
  return (
    <label class="import-tick">
      <input
        type="checkbox"
        checked={options.leaveOut?.includes(name) ?? false}
        onChange={({ currentTarget }): void =>
          onChange({ ...options, leaveOut: currentTarget.checked ? [...others, name] : others })
        }
      />
      Leave out<span class="unseen"> {file}</span>
    </label>
  );
}

function RawRows({ layout, options, onChange }: Props): VNode {
  const columns = layout.columns
    .slice(0, SHOWN_COLUMNS)
    .map(({ header }, field) => ({ header, field, use: chosenUse(layout, field, options) }));
  return (
    <ScrollingTable class="import-table" label={`${layout.firstFile} as written`}>
      <thead>
        <tr>
          {columns.map(({ header, field, use }) => (
            <td key={field}>
              <select
                aria-label={`Role of ${header || `column ${field + 1}`}`}
                class={use === 'ignore' ? 'unused' : 'used'}
                value={use}
                onChange={({ currentTarget }): void =>
                  onChange(withUse(layout, field, currentTarget.value as Use, options))
                }
              >
                {USES.map(([value, label]) => (
                  <option key={value} value={value}>
                    {label}
                  </option>
                ))}
              </select>
            </td>
          ))}
        </tr>
        <tr>
          {columns.map(({ header, field }) => (
            <th key={field} scope="col" title={header}>
              {header || `column ${field + 1}`}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {layout.rawRows.map((cells, row) => (
          <tr key={row}>
            {columns.map(({ field, use }) => (
              <td key={field} class={use === 'ignore' ? 'muted' : undefined}>
                {cells[field]}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </ScrollingTable>
  );
}

function cellsOf(
  { participant, time, kept = {}, ...values }: LayoutPreview['points'][number],
  zone: string,
): [string, unknown][] {
  const timeMs = Date.parse(String(time));
  const timeIn = (timeZone: string): [string, string] => [
    `Time (${timeZone})`,
    `${formatDate(timeMs, timeZone)}, ${formatClock(timeMs, timeZone)}`,
  ];
  return [
    [ROLE_LABELS.participant, participant],
    ...[...new Set([zone, 'UTC'])].map(timeIn),
    ...Object.entries(values).map(([name, value]): [string, unknown] => [VALUE_LABELS[name] ?? name, value]),
    ...Object.entries(kept as object),
  ];
}

function ReadRows({ layout, zone }: { readonly layout: LayoutPreview; readonly zone: string }): VNode {
  const rows = layout.points.map((point) => cellsOf(point, zone));
  return (
    <ScrollingTable class="import-table" label={`${layout.firstFile} as it will be read`}>
      <thead>
        <tr>
          {rows[0].map(([name], field) => (
            <th key={field} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map(([, value], field) => (
              <td key={field}>{String(value ?? '–')}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </ScrollingTable>
  );
}

/** The files that have the same headers: the first of them as written and as read. */
export function LayoutSection(props: Props): VNode {
  const { layout, options } = props;
  const { files, firstFile, problem, points, columns } = layout;
  const notices = [
    ...(points.length > 0 && !columns.some(({ role }) => role === 'participant')
      ? ['No column names the participant, so the name of each file or its folder does.']
      : []),
    ...(columns.length > SHOWN_COLUMNS ? [`Only the first ${SHOWN_COLUMNS} columns are shown.`] : []),
    ...layout.notices,
    ...layout.rejects.map(({ line, reason }) => `Line ${line} will be a reject: ${reason}.`),
  ];
  const heading = {
    title: files === 1 ? firstFile : `${firstFile} and ${countOf(files - 1, 'file')} like it`,
    actions: <LeaveOut {...props} name={layout.id} file={firstFile} />,
  };
  if (options.leaveOut?.includes(layout.id)) return <Section {...heading} />;
  return (
    <Section {...heading}>
      {problem && <ProblemNote problem={problem} />}
      <h4>As written, in {countOf(columns.length, 'column')}</h4>
      <RawRows {...props} />
      {points.length > 0 && (
        <>
          <h4>As it will be read</h4>
          <ReadRows layout={layout} zone={options.timeZone ?? layout.positionZone ?? 'UTC'} />
        </>
      )}
      {notices.length > 0 && <Notices notices={notices.map(inPageWords)} />}
    </Section>
  );
}
