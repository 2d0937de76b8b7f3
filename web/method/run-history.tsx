import type { ComponentChildren, VNode } from 'preact';
import type { RunList } from '../../server/http/schemas/runs.ts';
import { apiUrl, getJson } from '../api/client.ts';
import { countOf, formatDate, formatDuration, formatMinute } from '../format.ts';
import { useRequest } from '../state/use-request.ts';
import { Loaded, Section } from '../ui/sheet.tsx';
import { Table } from '../ui/table.tsx';
import type { TabProps } from './tab-props.ts';
import { labelOf, sentenceOf } from './wording.ts';

const SHOWN_RUNS = 8;

export function RunHistory({ dataset, specs, latest }: TabProps): VNode {
  const { name, timeZone } = dataset;
  const list = useRequest(
    (signal) => getJson<RunList>(apiUrl('runs', { dataset: name, limit: SHOWN_RUNS }), signal),
    [dataset],
  );

  function cellsOf({ id, method, status, startMs, endMs, parameters }: RunList['runs'][number]): ComponentChildren[] {
    const own = [...(method === 'rules' ? specs.rules : specs.diary), { name: 'model', default: 'default', unit: '' }];
    const changes = own
      .filter((spec) => (parameters[spec.name] ?? spec.default) !== spec.default)
      .map((spec) =>
        [labelOf(spec.name), parameters[spec.name] !== true && String(parameters[spec.name]), spec.unit]
          .filter(Boolean)
          .join(' '),
      );
    return [
      id,
      sentenceOf(method),
      Object.values(latest).some((standing) => standing?.run === id) ? <strong>In use</strong> : sentenceOf(status),
      `${formatDate(startMs, timeZone)}, ${formatMinute(startMs, timeZone)}`,
      endMs !== null && formatDuration((endMs - startMs) / 1000),
      changes.join(', ') || 'Defaults',
    ];
  }

  const total = list.value?.total ?? 0;
  return (
    <Section title="Runs" lead={total > SHOWN_RUNS && `The latest ${SHOWN_RUNS} of ${countOf(total, 'run')}.`}>
      <Loaded request={list}>
        {({ runs }): VNode =>
          runs.length === 0 ? (
            <p class="muted">There has been no run yet.</p>
          ) : (
            <Table
              label="Latest runs"
              headers={['Run', 'Method', 'Status', 'Started', 'Took', 'Parameters']}
              rows={runs.map(cellsOf)}
            />
          )
        }
      </Loaded>
    </Section>
  );
}
