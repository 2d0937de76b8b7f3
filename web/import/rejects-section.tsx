import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { RejectList, RejectSummary } from '../../server/http/schemas/imports.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { inPageWords } from '../api/remedies.ts';
import { countOf, formatCount } from '../format.ts';
import { useRequest } from '../state/use-request.ts';
import { Icon, IconButton } from '../ui/icon.tsx';
import { Loaded, Section } from '../ui/sheet.tsx';
import { ScrollingTable } from '../ui/table.tsx';

const PAGE_ROWS = 10;

function RejectRows({ dataset, total }: { readonly dataset: Dataset; readonly total: number }): VNode {
  const [offset, setOffset] = useState(0);
  const page = useRequest(
    (signal) => getJson<RejectList>(datasetUrl(dataset.name, 'rejects', { offset, limit: PAGE_ROWS }), signal),
    [dataset, offset],
  );
  const end = Math.min(offset + PAGE_ROWS, total);
  return (
    <>
      <Loaded request={page}>
        {({ rejects }): VNode => (
          <ScrollingTable class="import-table" label="Rejected rows">
            <thead>
              <tr>
                <th scope="col">File</th>
                <th scope="col" class="number">
                  Line
                </th>
                <th scope="col">Reason</th>
                <th scope="col">Text</th>
              </tr>
            </thead>
            <tbody>
              {rejects.map(({ file, line, reason, text }, row) => (
                <tr key={row}>
                  <td title={file}>{file}</td>
                  <td class="number">{formatCount(line)}</td>
                  <td title={inPageWords(reason)}>{inPageWords(reason)}</td>
                  <td class="import-text">{text}</td>
                </tr>
              ))}
            </tbody>
          </ScrollingTable>
        )}
      </Loaded>
      {total > PAGE_ROWS && (
        <div class="row">
          <IconButton
            icon="previous"
            label="Previous rejects"
            disabled={offset === 0}
            onClick={(): void => setOffset(offset - PAGE_ROWS)}
          />
          <IconButton icon="next" label="Next rejects" disabled={end === total} onClick={(): void => setOffset(end)} />
          <span class="muted" role="status">
            {formatCount(offset + 1)}–{formatCount(end)} of {formatCount(total)}
          </span>
        </div>
      )}
    </>
  );
}

export function RejectsSection({ dataset }: { readonly dataset: Dataset }): VNode {
  const summary = useRequest(
    (signal) => getJson<RejectSummary>(datasetUrl(dataset.name, 'rejects/summary'), signal),
    [dataset],
  );
  const total = summary.value?.total ?? 0;
  const download = total > 0 && (
    <a class="button" href={datasetUrl(dataset.name, 'exports/rejects')} download>
      <Icon name="download" />
      Download as CSV
    </a>
  );
  return (
    <Section
      title={`Rejects of “${dataset.name}”`}
      actions={download}
      lead={
        total > 0 && `${countOf(total, 'row')} could not be read, and ${total === 1 ? 'is' : 'are'} in no analysis.`
      }
    >
      <Loaded request={summary}>
        {({ reasons }): VNode =>
          total === 0 ? (
            <p class="muted">Every row could be read.</p>
          ) : (
            <>
              <dl class="values import-reasons">
                {reasons.flatMap(({ reason, rejects }) => [
                  <dt key={`count ${reason}`}>{formatCount(rejects)}</dt>,
                  <dd key={reason}>{inPageWords(reason)}</dd>,
                ])}
              </dl>
              <RejectRows dataset={dataset} total={total} />
            </>
          )
        }
      </Loaded>
    </Section>
  );
}
