import type { VNode } from 'preact';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { ReadOptions, UploadPreview } from '../../server/http/schemas/imports.ts';
import { apiUrl, sendJson } from '../api/client.ts';
import { countOf } from '../format.ts';
import { useRequest } from '../state/use-request.ts';
import { Loaded, Section } from '../ui/sheet.tsx';
import { ChoiceField } from './choice-field.tsx';
import { abandon, type FlowAt, type Staged, setFlow, startImport } from './flow.ts';
import { LayoutSection, LeaveOut, ProblemNote } from './layout-section.tsx';
import { ReadingOptions } from './reading-options.tsx';
import { formatBytes, inPageWords } from './wording.ts';

const SHOWN_PROBLEMS = 5;

type Target = NonNullable<Staged['target']>;

/** Points cannot be taken out of a dataset again, so an import goes into an existing one only if that is chosen. */
function firstTarget(datasets: readonly Dataset[]): Target {
  return { name: datasets.some(({ name }) => name === 'default') ? '' : 'default', isNew: true };
}

function obstacleOf(preview: UploadPreview, target: Target, datasets: readonly Dataset[]): string | undefined {
  const problems = [...preview.problems, ...preview.layouts.map(({ problem }) => problem)];
  if (problems.some((problem) => problem?.outcome === 'fails'))
    return 'Mend the problems above, or leave those files out.';
  const hasTrack = preview.layouts.some(({ problem }) => problem?.outcome !== 'passed-over');
  if (preview.isComplete && !hasTrack) return 'No file with a track is left to import.';
  const name = target.name.trim();
  if (name === '') return 'Name the new dataset.';
  if (/[/\\]|^\.\.?$/.test(name)) return 'A name needs more than dots, and can have no slash.';
  return target.isNew && datasets.some((other) => other.name === name)
    ? 'That name is taken. To add to that dataset, choose it.'
    : undefined;
}

interface ProblemsProps {
  readonly preview: UploadPreview;
  readonly options: ReadOptions;
  readonly onChange: (options: ReadOptions) => void;
}

function FileProblems({ preview: { problems, isComplete, filesSeen }, ...choice }: ProblemsProps): VNode {
  const gravestFirst = [...problems].sort((a, b) => Number(b.outcome === 'fails') - Number(a.outcome === 'fails'));
  return (
    <>
      {gravestFirst.slice(0, SHOWN_PROBLEMS).map((problem) => {
        const { file, outcome } = problem;
        const isChoice = file !== undefined && (outcome === 'fails' || choice.options.leaveOut?.includes(file));
        return (
          <div key={file} class="import-problem">
            <ProblemNote problem={problem} />
            {isChoice && <LeaveOut {...choice} name={file} file={file} />}
          </div>
        );
      })}
      {problems.length > SHOWN_PROBLEMS && (
        <p class="muted">And {countOf(problems.length - SHOWN_PROBLEMS, 'more file')} with no track.</p>
      )}
      {!isComplete && filesSeen > 0 && (
        <p class="muted">This covers the first {countOf(filesSeen, 'file')}. The import reads them all.</p>
      )}
    </>
  );
}

/** Shows how the uploaded files will be read, takes corrections, and starts the import. */
export function CheckStep({
  flow: { staged, failure },
  datasets,
}: {
  readonly flow: FlowAt<'check'>;
  readonly datasets: readonly Dataset[];
}): VNode {
  const { upload, options, target = firstTarget(datasets) } = staged;
  const preview = useRequest(
    (signal) => sendJson<UploadPreview>('POST', apiUrl(`uploads/${upload}/preview`), options, { signal }),
    [upload, options],
  );
  const change = (changes: Partial<Staged>): void => setFlow({ step: 'check', staged: { ...staged, ...changes } });
  const setOptions = (next: ReadOptions): void => change({ options: next });
  const obstacle = preview.value ? obstacleOf(preview.value, target, datasets) : undefined;
  const canStart = preview.value !== null && !preview.loading && obstacle === undefined;

  function submit(event: Event): void {
    event.preventDefault();
    if (canStart) void startImport(target.name.trim(), staged);
  }

  return (
    <>
      {failure && (
        <p class="failure" role="alert">
          {inPageWords(failure)}
        </p>
      )}
      <Loaded request={preview}>
        {(value): VNode => (
          <>
            <FileProblems preview={value} options={options} onChange={setOptions} />
            {value.layouts.map((layout) => (
              <LayoutSection key={layout.id} layout={layout} options={options} onChange={setOptions} />
            ))}
          </>
        )}
      </Loaded>
      <Section title="How to read the files">
        <ReadingOptions
          options={options}
          likelyZone={preview.value?.layouts.find((layout) => layout.positionZone)?.positionZone}
          onChange={setOptions}
        />
      </Section>
      <Section
        title="Where to store them"
        lead={`${countOf(staged.files, 'file')}, ${formatBytes(staged.bytes)}. Nothing is stored yet. Either all of them go in, or none.`}
      >
        <form class="import-form" onSubmit={submit}>
          <div class="fields">
            {datasets.length > 0 && (
              <ChoiceField
                label="Import into"
                unset="A new dataset"
                choices={datasets.map(({ name }) => [name, name])}
                value={target.isNew ? undefined : target.name}
                onChoose={(name): void =>
                  change({ target: name === undefined ? firstTarget(datasets) : { name, isNew: false } })
                }
              />
            )}
            {target.isNew && (
              <label class="field">
                <span>Name of the new dataset</span>
                <input
                  type="text"
                  maxLength={100}
                  value={target.name}
                  onInput={({ currentTarget }): void => change({ target: { name: currentTarget.value, isNew: true } })}
                />
              </label>
            )}
          </div>
          <div class="row">
            <button type="submit" class="button primary" aria-disabled={!canStart}>
              Import and analyse
            </button>
            <button type="button" class="button" onClick={(): void => abandon()}>
              Cancel
            </button>
            <span class="muted" role="status">
              {preview.loading ? 'Reading the first rows…' : obstacle}
            </span>
          </div>
        </form>
      </Section>
    </>
  );
}
