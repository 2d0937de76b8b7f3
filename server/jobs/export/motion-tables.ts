/** The tables of samples and of their features. Rows are ordered by participant, stream and time. */
import type { RunningRest, WindowRest } from '../../analysis/motion/feature-parts.ts';
import { runningFeatures } from '../../analysis/motion/recipes/running-recipe.ts';
import { WINDOW_FEATURES } from '../../analysis/motion/recipes/window-recipe.ts';
import { samplesOf } from '../../analysis/motion/samples.ts';
import { UserError } from '../../core/errors.ts';
import { SAMPLE } from '../../core/motion.ts';
import { PARTICIPANT } from '../../core/point-columns.ts';
import { counted, formatCount } from '../../core/wording.ts';
import type { OutputColumn } from '../../formats/output/output-format.ts';
import type { EncodedBatch } from './encode-chunks.ts';
import type { FeatureBatch } from './encode-shares.ts';
import { mapShares, type SelectedStreams, selectStreams } from './motion-shares.ts';
import type { Share } from './open-share.ts';
import type { Export, TableSource } from './table-source.ts';

/** A window is held in memory whole. */
export const WINDOW_S = { min: 0.1, usual: 5, max: 3600 } as const;
export const GAP_MS = { min: 1, usual: 100, max: 3_600_000 } as const;

function numberColumn(source: string): OutputColumn {
  return { header: source === SAMPLE.time ? 'time_ms' : source, source, type: 'number' };
}

const OWNER: readonly OutputColumn[] = [
  { header: 'participant', source: PARTICIPANT, type: 'text', role: 'participant' },
  { header: 'label', source: SAMPLE.label, type: 'text' },
];
const DEVICE: readonly OutputColumn[] = [
  { header: 'device_type', source: 'deviceType', type: 'text' },
  { header: 'device_model', source: 'deviceModel', type: 'text' },
  { header: 'device', source: 'device', type: 'text' },
  { header: 'has_gravity', source: 'hasGravity', type: 'integer' },
];

export async function sampleTable(under: Export): Promise<TableSource> {
  const { context, format } = under;
  const columns: OutputColumn[] = [
    ...OWNER,
    ...[SAMPLE.time, SAMPLE.x, SAMPLE.y, SAMPLE.z].map(numberColumn),
    { header: 'sensor', source: 'sensor', type: 'text' },
    ...DEVICE,
  ];
  const selected = await selectStreams(under);
  const batches = mapShares(under, selected, columns.length, (share) =>
    context.services.threads.run('encodeSamples', { share, columns, format }, 'hand-over'),
  );
  return { columns, batches, notices: selected.notices };
}

async function selectAccelerometers(under: Export): Promise<SelectedStreams> {
  const selected = await selectStreams(under);
  const streams = selected.streams.filter(({ sensor }) => sensor === 'accelerometer');
  if (streams.length === 0 && selected.streams.length > 0)
    selected.notices.push('The features are those of accelerometers, and there are only gyroscopes.');
  return { ...selected, streams };
}

/** Lets each share wait for what the one before it in its stream has left. */
function inTurn<Rest>(
  work: (share: Share, rest?: Rest) => Promise<FeatureBatch<Rest>>,
): (share: Share) => Promise<EncodedBatch> {
  let before: Promise<FeatureBatch<Rest>> | undefined;
  return (share: Share): Promise<EncodedBatch> => {
    const batch = before?.then(({ rest }) => work(share, rest)) ?? work(share);
    before = share.isLast ? undefined : batch;
    return batch;
  };
}

export async function runningFeatureTable(under: Export): Promise<TableSource> {
  const { context, format } = under;
  const features = runningFeatures(samplesOf({ rows: 0, columns: new Map() })).columns.keys();
  const columns = [...OWNER, ...[...features].map(numberColumn), ...DEVICE];
  const selected = await selectAccelerometers(under);
  const encode = inTurn<RunningRest>((share, rest) =>
    context.services.threads.run('encodeRunningFeatures', { share, rest, columns, format }, 'hand-over'),
  );
  return { columns, batches: mapShares(under, selected, columns.length, encode), notices: selected.notices };
}

function within(
  given: number | undefined,
  { min, usual, max }: typeof WINDOW_S | typeof GAP_MS,
  flag: string,
  unit: string,
): number {
  if (given === undefined || (given >= min && given <= max)) return given ?? usual;
  throw new UserError('usage', `${flag} must be from ${min} to ${formatCount(max)} ${unit}, not ${given}.`);
}

export async function windowFeatureTable(under: Export): Promise<TableSource> {
  const { context, options, format } = under;
  const windowS = within(options.windowS, WINDOW_S, '--window', 'seconds');
  const maxGapMs = within(options.maxGapMs, GAP_MS, '--max-gap-ms', 'ms');
  const settings = { windowMs: Math.round(1000 * windowS), maxGapMs };
  const columns: OutputColumn[] = [
    ...OWNER,
    { header: 'start_ms', source: 'start', type: 'number' },
    { header: 'end_ms', source: 'end', type: 'number' },
    { header: 'samples', source: 'samples', type: 'integer' },
    ...WINDOW_FEATURES.map(numberColumn),
    ...DEVICE,
  ];
  const selected = await selectAccelerometers(under);
  let samples = 0;
  let samplesInWindows = 0;
  const encode = inTurn<WindowRest>(async (share, rest) => {
    const task = { share, rest, settings, columns, format };
    const batch = await context.services.threads.run('encodeWindowFeatures', task, 'hand-over');
    samples += batch.samples;
    samplesInWindows += batch.samplesInWindows;
    return batch;
  });
  async function* batches(): AsyncGenerator<EncodedBatch> {
    yield* mapShares(under, selected, Object.keys(SAMPLE).length, encode);
    if (samplesInWindows === samples) return;
    selected.notices.push(
      `Left out ${formatCount(samples - samplesInWindows)} of ${counted(samples, 'sample')}: a window takes ${windowS} s ` +
        `of one label with no gap over ${maxGapMs} ms.`,
    );
  }
  return { columns, batches: batches(), notices: selected.notices };
}
