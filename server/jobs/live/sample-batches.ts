import type { SentSample } from '../../formats/live/message.ts';
import { periodStartMs, type StreamName, streamKey } from '../../formats/motion/stream-parts.ts';

/** Merging a part takes kilobytes even for one sample, and each sample of a fold can lie in a part of its own. */
const PARTS_A_BATCH = 1000;

/** By the key of each stream. */
type Batch = Map<string, { readonly name: StreamName; readonly samples: SentSample[] }>;

/** Deals samples into batches that can be merged one after another. A part of a stream stays whole and in order. */
export class SampleBatches {
  readonly all: Batch[] = [];
  /** Where the samples of each part go, by stream and period. */
  private readonly places = new Map<string, Map<number, SentSample[]>>();
  private parts = 0;

  add(name: StreamName, samples: readonly SentSample[]): void {
    const key = streamKey(name);
    const places = this.places.get(key) ?? new Map<number, SentSample[]>();
    this.places.set(key, places);
    for (const sample of samples) {
      const startMs = periodStartMs(sample[0]);
      const place = places.get(startMs) ?? this.placeForNewPart(key, name);
      places.set(startMs, place);
      place.push(sample);
    }
  }

  private placeForNewPart(key: string, name: StreamName): SentSample[] {
    if (this.parts++ % PARTS_A_BATCH === 0) this.all.push(new Map());
    const batch = this.all[this.all.length - 1];
    const stream = batch.get(key) ?? { name, samples: [] };
    batch.set(key, stream);
    return stream.samples;
  }
}
