/** A quick look at an upload: the start of a file for each layout among them. It needs no database. */
import { UserError } from '../../core/errors.ts';
import type { TableSample } from '../../formats/csv/sample.ts';
import { NO_METER } from '../../formats/input/input-file.ts';
import { CompanionFileError, LeftOutError } from '../../formats/input/lay-out.ts';
import { type Content, contentOf, unpack } from '../../formats/input/unpack.ts';
import { Workspace } from '../../formats/input/workspace.ts';
import { layoutId, type ReadOptions } from '../../formats/points/layout.ts';
import type { TrackFile } from '../../formats/track-files.ts';
import type { Context } from '../context.ts';
import { checkReadOptions } from './import.ts';
import { type PointInputs, pointInputs } from './point-inputs.ts';
import { type LayoutPreview, type Problem, previewTrack, previewUnreadable } from './preview-layout.ts';
import type { PointBlock } from './read-block.ts';
import { FileReader } from './read-file.ts';
import { type FoundFile, mayPassOver } from './read-inputs.ts';
import { Spill, type Spilled } from './spill.ts';
import { withUploadedFiles } from './staging.ts';

export interface UploadPreview {
  readonly layouts: readonly LayoutPreview[];
  /** Of files that have no table to show, and of the options. */
  readonly problems: readonly (Omit<Problem, 'file'> & { readonly file?: string })[];
  readonly filesSeen: number;
  readonly isComplete: boolean;
}

const MAX_SEEN_FILES = 20_000;
/** A file that starts with a known header need not be opened. */
export const MAX_OPENED_FILES = 300;
const MAX_LAYOUTS = 20;
/** More than fill the start that is read of a table, so that a document cut short never passes for a whole one. */
const DOCUMENT_ROWS = 4096;

function firstLineOf({ head }: Content): string {
  return head.toString('latin1', 0, Math.max(0, head.indexOf('\n')));
}

/** Any text can be cut at its spaces or commas, but the rows of prose differ in width. */
function looksLikeTable({ headers, rows }: TableSample): boolean {
  return (
    headers.length > 1 &&
    rows.filter((row) => row.length >= headers.length && row.length <= headers.length + 1).length > 0.75 * rows.length
  );
}

class Survey {
  readonly layouts = new Map<string, LayoutPreview>();
  readonly problems: UploadPreview['problems'][number][] = [];
  filesSeen = 0;
  private filesOpened = 0;
  private readonly layoutOfLine = new Map<string, LayoutPreview>();
  /** Of the file being opened: one, but for a workbook. */
  private samples: TableSample[] = [];
  private readonly options: ReadOptions;
  private readonly inputs: PointInputs;
  private readonly reader: FileReader<TrackFile, PointBlock>;

  constructor(context: Context, options: ReadOptions, spill: Spill) {
    const onSample = (sample: TableSample): void => void this.samples.push(sample);
    this.options = { ...options, onSample };
    this.inputs = pointInputs(context, this.options);
    this.reader = new FileReader(context, this.inputs, spill);
  }

  /** False if it stopped before the last file. */
  async addAll(contents: AsyncIterable<Content>, signal: AbortSignal): Promise<boolean> {
    for await (const content of contents) {
      signal.throwIfAborted();
      const isFull =
        this.filesSeen >= MAX_SEEN_FILES || this.filesOpened >= MAX_OPENED_FILES || this.layouts.size >= MAX_LAYOUTS;
      if (isFull) return false;
      await this.add(content);
    }
    return true;
  }

  private async add(content: Content): Promise<void> {
    this.filesSeen++;
    const line = firstLineOf(content);
    const known = this.layoutOfLine.get(line);
    if (known !== undefined) {
      known.files++;
      return;
    }
    this.filesOpened++;
    const layout = await this.open(content);
    const isHeader = layout?.columns.every(({ header }) => line.includes(Buffer.from(header).toString('latin1')));
    // The first line of a document may be all of it, or the same whatever its records have.
    if (layout !== undefined && isHeader && !/^\W*[<{[]/.test(line)) this.layoutOfLine.set(line, layout);
  }

  private async open(content: Content): Promise<LayoutPreview | undefined> {
    let layout: LayoutPreview | undefined;
    this.samples = [];
    try {
      for (const track of await this.inputs.open(content)) {
        layout = await this.count(layoutId(track.layout.headers), () => previewTrack(this.reader, track));
      }
      return layout;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return error instanceof CompanionFileError ? undefined : await this.addFailure(content, error);
    }
  }

  private async addFailure(content: Content, error: UserError): Promise<LayoutPreview | undefined> {
    const { message } = error;
    const outcome = mayPassOver(error, content, this.inputs.isStrict) ? 'passed-over' : 'fails';
    const problem: Problem = { file: content.file.name, message, outcome };
    const sample = this.samples.toSorted((a, b) => b.rows.length - a.rows.length).at(0);
    if (sample === undefined || !(error instanceof LeftOutError || looksLikeTable(sample))) {
      // With no columns to show, advice on naming them would mislead.
      this.problems.push(
        sample?.rows.length ? { ...problem, message: 'it has no table of times and positions.' } : problem,
      );
      return undefined;
    }
    const layout = await this.count(layoutId(sample.headers), () => previewUnreadable(sample, problem, this.options));
    layout.problem ??= problem;
    return layout;
  }

  private async count(id: string, preview: () => LayoutPreview | Promise<LayoutPreview>): Promise<LayoutPreview> {
    const layout = this.layouts.get(id) ?? { ...(await preview()), files: 0 };
    layout.files++;
    this.layouts.set(id, layout);
    return layout;
  }
}

export async function* contentsOf(
  found: readonly FoundFile[],
  { signal }: Context,
  spill: Spill,
): AsyncGenerator<Content> {
  const putAside = (bytes: Uint8Array): Promise<Spilled> => {
    signal.throwIfAborted();
    return spill.put(bytes);
  };
  for (const { file, isFromFolder } of found) {
    yield* unpack(
      await contentOf(file, new Workspace(file.diskBytes, putAside, NO_METER, DOCUMENT_ROWS), isFromFolder),
    );
  }
}

/** What is wrong with the files or the options is part of the answer. */
export function previewUpload(context: Context, upload: string, options: ReadOptions): Promise<UploadPreview> {
  return withUploadedFiles(upload, async (found) => {
    const spill = new Spill(context.services.home);
    const survey = new Survey(context, options, spill);
    let isComplete = false;
    try {
      checkReadOptions(options);
      isComplete = await survey.addAll(contentsOf(found, context, spill), context.signal);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      survey.problems.push({ message: error.message, outcome: 'fails' });
    } finally {
      await spill.close();
    }
    const { layouts, problems, filesSeen } = survey;
    return { layouts: [...layouts.values()], problems, filesSeen, isComplete };
  });
}
