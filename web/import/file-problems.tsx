import type { VNode } from 'preact';
import type { ReadOptions, UploadPreview } from '../../server/http/schemas/imports.ts';
import { countOf } from '../format.ts';
import { LeaveOut, ProblemNote } from './layout-section.tsx';

const SHOWN_PROBLEMS = 5;

interface ProblemsProps {
  readonly preview: Omit<UploadPreview, 'layouts'>;
  /** Without this, no file can be left out. */
  readonly choice?: { readonly options: ReadOptions; readonly onChange: (options: ReadOptions) => void };
}

export function FileProblems({ preview: { problems, isComplete, filesSeen }, choice }: ProblemsProps): VNode {
  const gravestFirst = [...problems].sort((a, b) => Number(b.outcome === 'fails') - Number(a.outcome === 'fails'));
  return (
    <>
      {gravestFirst.slice(0, SHOWN_PROBLEMS).map((problem) => {
        const { file, outcome } = problem;
        const isChoice =
          choice && file !== undefined && (outcome === 'fails' || choice.options.leaveOut?.includes(file));
        return (
          <div key={file} class="import-problem">
            <ProblemNote problem={problem} />
            {isChoice && <LeaveOut {...choice} name={file} file={file} />}
          </div>
        );
      })}
      {problems.length > SHOWN_PROBLEMS && (
        <p class="muted">And {countOf(problems.length - SHOWN_PROBLEMS, 'more file')} with nothing to import.</p>
      )}
      {!isComplete && filesSeen > 0 && (
        <p class="muted">This covers the first {countOf(filesSeen, 'file')}. The import reads them all.</p>
      )}
    </>
  );
}
