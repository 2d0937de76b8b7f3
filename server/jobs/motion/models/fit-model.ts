/** From labelled streams to examples, and from examples to a model, on all threads. */
import { type Classifier, joinClassifiers } from '../../../analysis/learn/classifier.ts';
import type { Examples } from '../../../analysis/learn/examples.ts';
import { addActivityCounts, emptyActivityCounts, misfitNotices } from '../../../analysis/motion/activity-counts.ts';
import type { ClassExamples } from '../../../analysis/motion/labelled.ts';
import { activityModelOf, type ModelParts, serialiseActivityModel } from '../../../analysis/motion/model.ts';
import { type Design, recipeOf } from '../../../analysis/motion/presets.ts';
import { joinRates } from '../../../analysis/motion/suitability.ts';
import { unlessAborted } from '../../../core/concurrency.ts';
import { UserError } from '../../../core/errors.ts';
import { DEVICE_TYPES } from '../../../core/motion.ts';
import { sumOf } from '../../../core/sum.ts';
import { counted, listed, quoted } from '../../../core/wording.ts';
import type { Stream } from '../../../store/streams.ts';
import type { Context } from '../../context.ts';
import { poolSections, spreadRows } from '../../models/example-pool.ts';
import { asStage, mapPieces } from '../pieces.ts';
import { ACTIVITY_MODELS } from './activity-models.ts';
import type { LabelledStreams } from './labelled-streams.ts';

export interface Section extends ClassExamples {
  readonly stream: Stream;
}

/** Beyond either limit, an even share of every participant's examples is kept. */
const MAX_EXAMPLES = 1_000_000;
const MAX_VALUES = 24_000_000;

export function countRows({ rows }: ClassExamples): number {
  return rows.values.length / rows.features;
}

function thinned(section: Section, share: number): Section {
  const { values, features } = section.rows;
  return { ...section, rows: { features, values: spreadRows(values, countRows(section), share).values } };
}

/** Fails unless there are examples of two activities or more. */
export async function gatherSections(
  { context, session, streams, activities, classOfLabel }: LabelledStreams,
  { recipe }: Design,
): Promise<{ sections: Section[]; notices: string[] }> {
  const { threads } = context.services;
  const misfits = emptyActivityCounts();
  let found = 0;
  const batches = mapPieces(
    session,
    threads,
    streams,
    async (piece): Promise<Section[]> => {
      const extracted = await threads.run('extractPieceExamples', { piece, classOfLabel, recipe }, 'hand-over');
      addActivityCounts(misfits, extracted.misfits);
      found += sumOf(extracted.examples.map(countRows));
      return extracted.examples.map((examples) => ({ ...examples, stream: piece.stream }));
    },
    asStage(context, 'Features'),
  );
  const limit = Math.min(MAX_EXAMPLES, MAX_VALUES / recipeOf(recipe).features.length);
  const sections = await poolSections(batches, limit, countRows, thinned);
  const notices = misfitNotices(misfits, 'Learned nothing from');
  const lacking = activities.filter((_, label) => !sections.some((section) => section.label === label));
  if (lacking.length > 0) {
    notices.push(
      `No window could be made of ${listed(lacking.map(quoted))}. A window needs usable samples with no gap.`,
    );
  }
  if (activities.length - lacking.length < 2) {
    throw new UserError('bad-input', ['There are windows of fewer than two activities.', ...notices].join(' '));
  }
  const kept = sumOf(sections.map(countRows));
  if (kept < found) notices.push(`To bound memory, only ${counted(kept, 'example')} were used, spread evenly.`);
  return { sections, notices };
}

/** Room for examples, in memory that all threads can read. */
export function allocateExamples(count: number, features: number, classes: number): Examples {
  const values = new Float32Array(new SharedArrayBuffer(count * features * Float32Array.BYTES_PER_ELEMENT));
  return { rows: { values, features }, labels: new Uint16Array(count), classes };
}

export function examplesOf(sections: readonly ClassExamples[], classes: number): Examples {
  const { features } = sections[0].rows;
  const examples = allocateExamples(sumOf(sections.map(countRows)), features, classes);
  let row = 0;
  for (const section of sections) {
    examples.rows.values.set(section.rows.values, row * features);
    examples.labels.fill(section.label, row, row + countRows(section));
    row += countRows(section);
  }
  return examples;
}

/** The number of threads does not change the result. An interruption does not wait for them. */
export async function fitOnThreads(
  { services: { threads }, signal }: Context,
  examples: Examples,
  design: Design,
): Promise<Classifier> {
  const of = 'trees' in design.learner ? Math.min(threads.count, design.learner.trees) : 1;
  const fitShare = (_: unknown, index: number): Promise<Classifier> =>
    threads.run('fitActivityShare', { examples, design, share: { index, of } });
  return joinClassifiers(await unlessAborted(signal, () => Promise.all(Array.from({ length: of }, fitShare))));
}

/** `sections` must not be empty. */
export async function fitModel(
  context: Context,
  sections: readonly Section[],
  activities: readonly string[],
  design: Design,
): Promise<ModelParts> {
  const classifier = await fitOnThreads(context, examplesOf(sections, activities.length), design);
  const deviceTypes = DEVICE_TYPES.filter((type) => sections.some(({ stream }) => stream.deviceType === type));
  const fits = { hasGravity: sections[0].stream.hasGravity, deviceTypes, ...joinRates(sections) };
  return { ...design, activities, fits, scores: null, classifier };
}

/** Fails for a model that is too large to be loaded from its own file. */
export function jsonOf(parts: ModelParts): string {
  try {
    const json = serialiseActivityModel(activityModelOf(parts));
    if (json.length <= ACTIVITY_MODELS.maxFileBytes) return json;
  } catch (error) {
    // It is longer than any string can be.
    if (!(error instanceof RangeError)) throw error;
  }
  const limit = `${ACTIVITY_MODELS.maxFileBytes >> 20} MB`;
  throw new UserError('usage', `The model would take more than ${limit}. Use fewer --trees, or a lower --max-depth.`);
}
