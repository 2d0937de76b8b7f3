import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ParticipantList } from '../../server/http/schemas/datasets.ts';
import { datasetUrl, getJson, sendJson } from '../api/client.ts';
import { formatCount } from '../format.ts';
import type { PageProps } from '../state/page-props.ts';
import { useRequest } from '../state/use-request.ts';
import { Loaded, Section } from '../ui/sheet.tsx';
import { RunNotices } from './run-notices.tsx';
import { withLabels } from './wording.ts';

const LISTED = 50;
/** Lets the user finish typing a number. */
const PAUSE_MS = 250;

interface Props<Preview> extends Pick<PageProps, 'dataset' | 'address' | 'navigate'> {
  readonly method: 'rules' | 'diary';
  readonly parameters: object;
  readonly children: (preview: Preview & { readonly participant: string }) => ComponentChildren;
}

/** Tries the parameters on the participant of the address, or else the first, and offers the others. */
export function PreviewSection<Preview extends { readonly notices: readonly string[] }>(props: Props<Preview>): VNode {
  const { dataset, address, navigate, method, parameters, children } = props;
  const [search, setSearch] = useState('');
  const find = (query: { search?: string; limit: number }, signal: AbortSignal): Promise<ParticipantList> =>
    getJson(datasetUrl(dataset.name, 'participants', { ...query, has: 'points' }), signal);
  const matches = useRequest((signal) => find({ search, limit: LISTED }, signal), [dataset, search]);

  const preview = useRequest(
    async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      const participant = address.participant ?? (await find({ limit: 1 }, signal)).participants.at(0)?.id;
      if (participant === undefined) throw new Error('This dataset has no participants.');
      const url = datasetUrl(dataset.name, `previews/${method}`);
      return { ...(await sendJson<Preview>('POST', url, { participant, parameters }, { signal })), participant };
    },
    [dataset, address.participant, JSON.stringify(parameters)],
  );

  const ids = matches.value?.participants.map(({ id }) => id) ?? [];
  const chosen = address.participant ?? preview.value?.participant ?? ids.at(0);
  const unlisted = (matches.value?.total ?? 0) - ids.length;
  const choice = (
    <>
      {dataset.participants > LISTED && (
        <input
          class="participant-search"
          type="search"
          aria-label="Search participants"
          placeholder="Search ids"
          value={search}
          onInput={(event): void => setSearch(event.currentTarget.value)}
        />
      )}
      <select
        class="participant-select"
        aria-label="Participant to preview"
        value={chosen}
        onChange={(event): void => navigate({ participant: event.currentTarget.value })}
      >
        {(chosen === undefined || ids.includes(chosen) ? ids : [chosen, ...ids]).map((id) => (
          <option key={id} value={id}>
            {id}
          </option>
        ))}
        {unlisted > 0 && <option disabled>Search for {formatCount(unlisted)} more</option>}
        {search !== '' && ids.length === 0 && <option disabled>No id matches the search</option>}
      </select>
    </>
  );
  return (
    <Section title="Preview on one participant" actions={choice}>
      <div class="method-stack" aria-busy={preview.loading}>
        <Loaded request={{ ...preview, error: preview.error && withLabels(preview.error) }}>
          {(value): VNode => (
            <>
              {children(value)}
              <RunNotices notices={value.notices} />
            </>
          )}
        </Loaded>
      </div>
    </Section>
  );
}
