import type { VNode } from 'preact';
import type { ExportPreview } from '../../server/http/schemas/exports.ts';
import { datasetUrl, fetchJson } from '../api/client.ts';
import type { PageProps } from '../state/page-props.ts';
import { type Requested, useRequest } from '../state/use-request.ts';
import { Notices } from '../ui/message.tsx';
import { type Choice, requestInit, rowQuery } from './choice.ts';

/** Null for a table that waits for an analysis or a key. */
export function usePreview(
  dataset: PageProps['dataset'],
  choice: Choice,
  canHave: boolean,
): Requested<ExportPreview | null> {
  const { table, format, zones } = choice;
  // The other formats all have the columns of CSV, so changing among them asks for nothing.
  const query = { ...rowQuery(choice), format: format.name === 'trackintel' ? format.name : null };
  const url = datasetUrl(dataset.name, `exports/${table.name}/preview`, query);
  return useRequest(
    async (signal) => (canHave ? fetchJson<ExportPreview>(url, { ...requestInit(choice), signal }) : null),
    [dataset, url, zones?.file, choice.share?.key, canHave],
  );
}

export function PreviewRows({
  preview,
  isStale,
}: {
  readonly preview: ExportPreview;
  readonly isStale: boolean;
}): VNode {
  const { columns, rows, isComplete, notices } = preview;
  const classOf = (column: number): string | undefined => (columns[column].isNumber ? 'number' : undefined);
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section class="table-scroll export-rows" tabIndex={0} aria-label="Rows" aria-busy={isStale}>
        <table>
          <thead>
            <tr>
              {columns.map(({ name }, column) => (
                <th key={name} scope="col" class={classOf(column)}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((cell, column) => (
                  <td key={column} class={classOf(column)}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {rows.length === 0 && (
        <p class="placeholder" role="status">
          {isComplete
            ? 'There are no such rows.'
            : 'The first rows take too long for a preview. The download waits for them.'}
        </p>
      )}
      {notices.length > 0 && <Notices notices={notices} />}
    </>
  );
}
