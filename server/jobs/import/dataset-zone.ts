import lookUpZone from '@photostructure/tz-lookup';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf } from '../../core/table.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import { sampleFirstChunks } from '../../store/chunks.ts';
import { type Dataset, setTimeZone } from '../../store/datasets.ts';
import type { Db } from '../../store/schema.ts';

const SAMPLED_PARTICIPANTS = 15;

/** The zone in which most of some participants' tracks begin. */
async function findDatasetZone(db: Db, datasetId: number): Promise<string> {
  const votes = new Map<string, number>();
  for (const data of await sampleFirstChunks(db, datasetId, SAMPLED_PARTICIPANTS)) {
    const points = decodeTable(data, [POINT.lat, POINT.lon]);
    const lat = numbersOf(points, POINT.lat);
    const first = lat.findIndex((degrees) => !Number.isNaN(degrees));
    if (first < 0) continue;
    const zone = lookUpZone(lat[first], numbersOf(points, POINT.lon)[first]);
    votes.set(zone, (votes.get(zone) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 'UTC';
}

/** The first zone that a user gives stays the dataset's. Until then, it follows the coordinates. */
export async function settleTimeZone(db: Db, dataset: Dataset, given: string | undefined): Promise<string> {
  if (dataset.timeZoneIsGiven) return dataset.timeZone;
  const timeZone = given ?? (await findDatasetZone(db, dataset.id));
  await setTimeZone(db, dataset.id, timeZone, given !== undefined);
  return timeZone;
}
