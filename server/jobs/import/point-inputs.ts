/** What the first pass of an import does that is particular to points. */
import { posix } from 'node:path';
import { UserError } from '../../core/errors.ts';
import { listed, quoted } from '../../core/wording.ts';
import { Trajectories } from '../../formats/geolife/plt.ts';
import { aboutFile } from '../../formats/input/input-file.ts';
import type { ReadOptions } from '../../formats/points/layout.ts';
import { layoutNotices, reviseLayout } from '../../formats/points/settle-layout.ts';
import { openTrackFiles, type TrackFile } from '../../formats/track-files.ts';
import type { Context } from '../context.ts';
import type { PointBlock } from './read-block.ts';
import type { ReadFile } from './read-file.ts';
import type { InputKind } from './read-inputs.ts';

export type PointFile = ReadFile<TrackFile, PointBlock>;
export type PointInputs = InputKind<TrackFile, PointBlock>;

function checkWhole(files: readonly PointFile[], { keep = [] }: ReadOptions): void {
  const unknown = keep.find((name) => !files.some(({ layout }) => layout.kept.some((kept) => kept.name === name)));
  const [{ file, layout }] = files;
  if (unknown !== undefined) {
    const columns = listed(layout.headers.map(quoted), 25);
    throw aboutFile(
      file.name,
      new UserError('bad-input', `it has no column ${quoted(unknown)} for --keep. Its columns are ${columns}.`),
    );
  }
  if (!files.some(({ blocks }) => blocks.some(({ evidence }) => evidence.position.positions > 0))) {
    throw aboutFile(
      file.name,
      new UserError('bad-input', 'it has no coordinates: no row has a latitude and a longitude.'),
    );
  }
}

/** Exports of one app often have one name, so the tracks of different people could be joined unawares. */
function sharedNameNotices(files: readonly PointFile[]): string[] {
  const foldersOfName = new Map<string, Set<string>>();
  for (const { file, layout } of files) {
    const { participant, fields } = layout;
    if (fields.participant !== undefined || !posix.basename(file.name).startsWith(`${participant}.`)) continue;
    foldersOfName.set(participant, (foldersOfName.get(participant) ?? new Set()).add(posix.dirname(file.name)));
  }
  const shared = [...foldersOfName].filter(([, folders]) => folders.size > 1).map(([name]) => quoted(name));
  if (shared.length === 0) return [];
  return [
    `Files of one name in different folders were read as one participant: ${listed(shared)}. ` +
      'If they are of different people, give each a name of its own.',
  ];
}

export function pointInputs({ services }: Context, options: ReadOptions): PointInputs {
  const trajectories = new Trajectories(options);
  return {
    subject: 'track',
    isStrict: options.strict === true,
    open: (content): Promise<TrackFile[]> => openTrackFiles(content, options, trajectories),
    companionsOf: ({ labelsName }): string[] => (labelsName === undefined ? [] : [labelsName]),
    readBlock: (task): Promise<PointBlock> => services.threads.run('readBlock', task),
    revise: (layout, evidence): ReturnType<typeof reviseLayout> => reviseLayout(layout, evidence, options),
    notices: (layout, evidence): string[] => layoutNotices(layout, evidence, options),
    review(files): string[] {
      checkWhole(files, options);
      return sharedNameNotices(files);
    },
  };
}
