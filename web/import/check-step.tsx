import type { VNode } from 'preact';
import type { Dataset } from '../../server/http/schemas/datasets.ts';
import type { ReadOptions, UploadPreview } from '../../server/http/schemas/imports.ts';
import type { MotionOptions, MotionPreview } from '../../server/http/schemas/motion-import.ts';
import { apiUrl, sendJson } from '../api/client.ts';
import { inPageWords } from '../api/remedies.ts';
import { type Requested, useRequest } from '../state/use-request.ts';
import { Alert } from '../ui/message.tsx';
import { type Segment, Segments } from '../ui/segments.tsx';
import { Loaded, Section } from '../ui/sheet.tsx';
import { FileProblems } from './file-problems.tsx';
import { type FlowAt, type Staged, setFlow } from './flow.ts';
import { LayoutSection } from './layout-section.tsx';
import { MotionLayout } from './motion-layout.tsx';
import { MotionColumns, MotionFields } from './motion-options.tsx';
import { type Kind, noticedKinds } from './noticed-kind.ts';
import { ReadingOptions, StepsField } from './reading-options.tsx';
import { Steps } from './steps.tsx';
import { TargetSection } from './target-section.tsx';

const KINDS: readonly Segment<Kind>[] = [
  { value: 'points', label: 'GPS logs' },
  { value: 'motion', label: 'Motion data' },
];
const READING = 'Reading the first rows…';

function pointsObstacle({ value: preview, loading }: Requested<UploadPreview>): string | undefined {
  if (loading) return READING;
  if (preview === null) return 'The files could not be checked.';
  const problems = [...preview.problems, ...preview.layouts.map(({ problem }) => problem)];
  if (problems.some((problem) => problem?.outcome === 'fails'))
    return 'Mend the problems above, or leave those files out.';
  const hasTrack = preview.layouts.some(({ problem }) => problem?.outcome !== 'passed-over');
  if (preview.isComplete && !hasTrack) return 'No file with a track is left to import.';
  return undefined;
}

function motionObstacle({ value: preview, loading }: Requested<MotionPreview>): string | undefined {
  if (loading) return READING;
  if (preview === null) return 'The files could not be checked.';
  if (preview.problems.some(({ outcome }) => outcome === 'fails')) return 'Mend the problems above.';
  const mayHaveMotion = preview.layouts.length > 0 || preview.problems.some(({ outcome }) => outcome === 'may-fail');
  return preview.isComplete && !mayHaveMotion ? 'No file has motion data.' : undefined;
}

interface CheckProps<Preview, Options> {
  readonly preview: Requested<Preview>;
  readonly options: Options;
  readonly onChange: (options: Options) => void;
}

function PointsCheck({ preview, ...choice }: CheckProps<UploadPreview, ReadOptions>): VNode {
  return (
    <>
      <Loaded request={preview}>
        {(value): VNode => (
          <>
            <FileProblems preview={value} choice={choice} />
            {value.layouts.map((layout) => (
              <LayoutSection key={layout.id} layout={layout} {...choice} />
            ))}
          </>
        )}
      </Loaded>
      <Section title="How to read the files">
        <ReadingOptions
          {...choice}
          likelyZone={preview.value?.layouts.find((layout) => layout.positionZone)?.positionZone}
        >
          <StepsField {...choice} />
        </ReadingOptions>
      </Section>
    </>
  );
}

/** `headers` are for files that cannot be read as motion data yet. */
function MotionCheck({
  preview,
  headers,
  ...choice
}: CheckProps<MotionPreview, MotionOptions> & { readonly headers: readonly string[] }): VNode {
  const first = preview.value?.layouts.at(0);
  return (
    <>
      <Loaded request={preview}>
        {(value): VNode => (
          <>
            <FileProblems preview={value} />
            {value.layouts.map((layout, index) => (
              <MotionLayout key={index} layout={layout} zone={choice.options.timeZone ?? 'UTC'} />
            ))}
          </>
        )}
      </Loaded>
      <Section title="How to read the files">
        <ReadingOptions {...choice}>
          <MotionFields {...choice} />
        </ReadingOptions>
      </Section>
      <Section title="Columns">
        <MotionColumns {...choice} headers={first?.headers ?? headers} found={first?.columns} />
      </Section>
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
  const { upload, options, motionOptions } = staged;
  const points = useRequest(
    (signal) => sendJson<UploadPreview>('POST', apiUrl(`uploads/${upload}/preview`), options, { signal }),
    [upload, options],
  );
  const motion = useRequest(
    (signal) => sendJson<MotionPreview>('POST', apiUrl(`uploads/${upload}/motion/preview`), motionOptions, { signal }),
    [upload, motionOptions],
  );
  const noticed = points.value ? noticedKinds(points.value, motion.value) : [];
  const kind = staged.kind ?? noticed.at(0) ?? 'points';
  const isNoticing = staged.kind === undefined && (points.loading || motion.loading);
  // A correction fixes the kind, or it could change under the user's hands.
  const change = (changes: Partial<Staged>): void =>
    setFlow({ step: 'check', staged: { ...staged, ...(!isNoticing && { kind }), ...changes } });

  function check(): VNode {
    if (isNoticing)
      return (
        <p class="placeholder" role="status">
          Loading…
        </p>
      );
    if (kind === 'points')
      return <PointsCheck preview={points} options={options} onChange={(next): void => change({ options: next })} />;
    return (
      <MotionCheck
        preview={motion}
        headers={points.value?.layouts.at(0)?.columns.map(({ header }) => header) ?? []}
        options={motionOptions ?? {}}
        onChange={(next): void => change({ motionOptions: next })}
      />
    );
  }

  return (
    <>
      <Steps current="Check" kind={kind} />
      {failure && <Alert>{inPageWords(failure)}</Alert>}
      {!isNoticing && (
        <div class="row">
          <span class="muted">Read as</span>
          <Segments
            label="Read as"
            segments={KINDS}
            chosen={kind}
            onChoose={(chosen): void => change({ kind: chosen })}
          />
          {noticed.length > 1 && (
            <span class="muted">The files hold both. Import one kind, then choose them again for the other.</span>
          )}
        </div>
      )}
      {check()}
      <TargetSection
        staged={{ ...staged, kind }}
        datasets={datasets}
        fileObstacle={isNoticing ? READING : kind === 'points' ? pointsObstacle(points) : motionObstacle(motion)}
        change={change}
      />
    </>
  );
}
