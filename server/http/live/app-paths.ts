import { DEFAULT_DATASET } from '../../jobs/datasets.ts';

const ACCELEROMETER_APP = /^(\/api\/v1\/datasets\/[^/?]+\/live)?(?:\/activity)?\/(acceleration|training)(?=\?|$)/;

/** Turns the fixed paths of the accelerometer app into those of our routes. At the root, they feed the default dataset. */
export function rewriteAppPath(url: string): string {
  return url.replace(
    ACCELEROMETER_APP,
    (_, live = `/api/v1/datasets/${DEFAULT_DATASET}/live`, name) => `${live}/${name}`,
  );
}
