import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ExportList, ExportTable } from '../../server/http/schemas/exports.ts';
import type { LatestRuns } from '../../server/http/schemas/runs.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import { countOf } from '../format.ts';
import type { PageProps } from '../state/page-props.ts';
import { useRequest } from '../state/use-request.ts';
import { AnalysePrompt } from '../ui/analyse-prompt.tsx';
import { Loaded, Section, Sheet } from '../ui/sheet.tsx';
import { choiceIn, periodChange, shareObstacle, type Zones } from './choice.ts';
import { commandLine } from './command-line.ts';
import { Download } from './download.tsx';
import { PreviewRows, usePreview } from './preview.tsx';
import { FilterFields, SplitFields, WindowFields, ZoneFields } from './row-fields.tsx';
import { ShareFields } from './share-fields.tsx';
import { TableList } from './table-list.tsx';

function CommandSection({ command }: { readonly command: string }): VNode {
  const code = useRef<HTMLElement>(null);
  const [isCopied, setCopied] = useState(false);
  useEffect(() => setCopied(false), [command]);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(command);
      setCopied(true);
    } catch {
      // Plain HTTP from another machine has no clipboard.
      if (code.current) getSelection()?.selectAllChildren(code.current);
    }
  }
  const button = (
    <button type="button" class="button" aria-live="polite" onClick={copy}>
      {isCopied ? 'Copied' : 'Copy'}
    </button>
  );
  return (
    <Section title="The same from a terminal" actions={button}>
      <code ref={code} class="export-command">
        {command}
      </code>
    </Section>
  );
}

function Exporter({ tables, ...page }: PageProps & { readonly tables: readonly ExportTable[] }): VNode {
  const { dataset, address, navigate } = page;
  const [zones, setZones] = useState<Zones | undefined>(undefined);
  const [key, setKey] = useState('');
  const choice = choiceIn(address, tables, dataset, { zones, key });
  const { name, description, needs, options } = choice.table;
  const latest = useRequest(
    async (signal) =>
      needs === 'activities' ? getJson<LatestRuns>(datasetUrl(dataset.name, 'runs/latest'), signal) : null,
    [dataset, needs === 'activities'],
  );
  const has = { rules: dataset.hasRules, diary: dataset.hasDiaries, activities: latest.value?.activities !== null };
  // Homes are known from the diaries.
  const needed = [needs, choice.share && options.includes('share') ? 'diary' : null] as const;
  const lack = needed.find((method) => method && !has[method]);
  const obstacle = shareObstacle(choice);
  const canHave = !lack && !obstacle && !(needs === 'activities' && latest.loading);
  const preview = usePreview(dataset, choice, canHave);
  const shown = canHave ? preview.value : null;
  const fields = { choice, navigate };
  const clear = (choice.participant ?? choice.from ?? choice.to) && (
    <button type="button" class="button" onClick={(): void => navigate({ participant: null, ...periodChange() })}>
      Clear the filter
    </button>
  );
  const previewTitle = shown?.isComplete ? countOf(shown.rows.length, 'row') : 'First rows';
  return (
    <div class="export">
      <TableList tables={tables} chosen={choice.table} onChoose={(table): void => navigate({ table })} />
      <div class="export-chosen">
        <Section title={name} lead={description} actions={clear}>
          {options.includes('filter') && <FilterFields {...fields} dataset={dataset.name} />}
          {options.includes('by') && <SplitFields {...fields} />}
          {options.includes('zones') && <ZoneFields {...fields} onZones={setZones} />}
          {options.includes('window') && <WindowFields {...fields} />}
          <ShareFields {...fields} onKey={setKey} />
          <Download {...fields} dataset={dataset.name} isReady={shown !== null && !preview.loading} />
        </Section>
        <Section title={name === 'trackintel' ? `${previewTitle} of positionfixes.csv` : previewTitle}>
          {lack ? (
            <AnalysePrompt key={lack} {...page} method={lack} />
          ) : obstacle ? (
            <p class="placeholder" role="status">
              {obstacle}
            </p>
          ) : (
            <Loaded request={preview}>
              {(rows): VNode | null => rows && <PreviewRows preview={rows} isStale={preview.loading} />}
            </Loaded>
          )}
        </Section>
        <CommandSection command={commandLine(dataset.name, choice)} />
      </div>
    </div>
  );
}

export function ExportPage(page: PageProps): VNode {
  const { name, timeZone } = page.dataset;
  const list = useRequest((signal) => getJson<ExportList>(datasetUrl(name, 'exports'), signal), [name]);
  return (
    <Sheet title="Export" lead={`The filter's days follow ${timeZone}. Times in the tables are in UTC.`}>
      <Loaded request={list}>{({ tables }): VNode => <Exporter {...page} tables={tables} />}</Loaded>
    </Sheet>
  );
}
