import type { VNode } from 'preact';
import type { Coverage, CoverageList, CoverageQuery } from '../../server/http/schemas/cohort.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { formatCount, formatDay, formatDistance, formatPercent } from '../format.ts';
import { LEG_MODES, MODE_LABELS } from '../modes.ts';
import type { PageProps } from '../state/page-props.ts';
import { choiceOf, offsetOf } from '../state/use-address.ts';
import { useRequest } from '../state/use-request.ts';
import { Icon } from '../ui/icon.tsx';
import { IdSearch } from '../ui/id-search.tsx';
import { Link } from '../ui/link.tsx';
import { PageTurns } from '../ui/page-turns.tsx';
import { Loaded, Section } from '../ui/sheet.tsx';

const PAGE_ROWS = 20;

interface Column {
  readonly sort: CoverageQuery['sort'];
  readonly label: string;
  /** Numbers are set to the right, and sort from the largest at first. */
  readonly isNumber?: boolean;
  textOf(row: Coverage): string;
}

const COLUMNS: readonly Column[] = [
  { sort: 'id', label: 'Participant', textOf: (row: Coverage): string => row.id },
  { sort: 'points', label: 'Points', isNumber: true, textOf: (row: Coverage): string => formatCount(row.points) },
  { sort: 'firstDay', label: 'First day', textOf: (row: Coverage): string => dayText(row.firstDay) },
  { sort: 'lastDay', label: 'Last day', textOf: (row: Coverage): string => dayText(row.lastDay) },
  { sort: 'days', label: 'Days', isNumber: true, textOf: (row: Coverage): string => formatCount(row.days) },
  {
    sort: 'coverage',
    label: 'Recorded',
    isNumber: true,
    textOf: (row: Coverage): string => formatPercent(row.coverage, 0),
  },
  { sort: 'trips', label: 'Trips', isNumber: true, textOf: (row: Coverage): string => formatCount(row.trips) },
  {
    sort: 'distanceM',
    label: 'Distance',
    isNumber: true,
    textOf: (row: Coverage): string => formatDistance(row.distanceM),
  },
];
const SORTS = COLUMNS.map(({ sort }) => sort);

function dayText(day: string | null): string {
  return day === null ? '–' : formatDay(day);
}

function ModeBar({ metresByMode, distanceM }: Coverage): VNode | null {
  const modes = LEG_MODES.filter((mode) => metresByMode[mode] > 0);
  if (modes.length === 0) return null;
  const label = modes
    .map((mode) => `${MODE_LABELS[mode]} ${formatPercent(metresByMode[mode] / distanceM, 0)}`)
    .join(', ');
  return (
    <span class="cohort-bar cohort-mode-bar" role="img" aria-label={label} title={label}>
      {modes.map((mode) => (
        <span
          key={mode}
          style={{ width: formatPercent(metresByMode[mode] / distanceM), background: `var(--${mode})` }}
        />
      ))}
    </span>
  );
}

export function CoverageTable({
  dataset,
  address,
  navigate,
  builtAtMs,
}: PageProps & { readonly builtAtMs: number }): VNode {
  const search = address.search ?? '';
  const sort = choiceOf(address.sort, SORTS);
  const order = choiceOf(address.order, ['asc', 'desc']);
  const offset = offsetOf(address);
  const url = datasetUrl(dataset.name, 'cohort/participants', { search, sort, order, offset, limit: PAGE_ROWS });
  const request = useRequest((signal) => getJson<CoverageList>(url, signal), [url, builtAtMs]);

  function header(column: Column): VNode {
    const isSorted = column.sort === sort;
    const descendsNext = isSorted ? order === 'asc' : column.isNumber;
    const direction = order === 'asc' ? 'ascending' : 'descending';
    return (
      <th
        key={column.sort}
        scope="col"
        class={column.isNumber ? 'number' : undefined}
        aria-sort={isSorted ? direction : undefined}
      >
        <button
          type="button"
          onClick={(): void => navigate({ sort: column.sort, order: descendsNext ? 'desc' : null, offset: null })}
        >
          {column.label}
          {isSorted && <Icon name={order === 'asc' ? 'up' : 'down'} />}
        </button>
      </th>
    );
  }

  const searchBox = <IdSearch search={search} navigate={navigate} />;
  return (
    <Section
      title="Participants"
      lead="“Recorded” is the share of the time from the first day to the last that lies in stays and trips. The rest is gaps."
      actions={searchBox}
    >
      <Loaded request={request}>
        {({ participants, total }): VNode => (
          <>
            <div class="table-scroll">
              <table class="cohort-coverage" aria-label="Participants" aria-busy={request.loading}>
                <thead>
                  <tr>
                    {COLUMNS.map(header)}
                    <th scope="col">Modes by distance</th>
                  </tr>
                </thead>
                <tbody>
                  {participants.map((row) => (
                    <tr key={row.id}>
                      <th scope="row">
                        <Link to={{ page: 'map', participant: row.id, day: null }} navigate={navigate}>
                          {row.id}
                        </Link>
                      </th>
                      {COLUMNS.slice(1).map(({ sort: key, isNumber, textOf }) => (
                        <td key={key} class={isNumber ? 'number' : undefined}>
                          {textOf(row)}
                        </td>
                      ))}
                      <td>
                        <ModeBar {...row} />
                      </td>
                    </tr>
                  ))}
                </tbody>
              </table>
            </div>
            <div class="row cohort-pager">
              <span class="muted" role="status">
                {participants.length === 0
                  ? 'No participant matches.'
                  : `${formatCount(offset + 1)}–${formatCount(offset + participants.length)} of ${formatCount(total)}`}
              </span>
              <PageTurns offset={offset} pageSize={PAGE_ROWS} total={total} navigate={navigate} />
            </div>
          </>
        )}
      </Loaded>
    </Section>
  );
}
