/** The HTTP push of Sensor Logger: https://github.com/tszheichoi/awesome-sensor-logger/blob/main/PUSHING.md */
import { isObject, type JsonObject } from '../json/json-records.ts';
import { type Message, phoneStream, readEach, type SentPoint, type SentReject, type SentSample } from './message.ts';
import { axesOf, fixOf, nameOf, pointTime, sampleTimeOfNs } from './values.ts';

const MAX_GRAVITY_DISTANCE_MS = 1000;

/** JSON whose times in nanoseconds are text, since they have more digits than a double. */
export function withNanosecondsQuoted(json: string): string {
  return json.replace(/("time":\s*)(\d{18,19})(?=\s*[,}])/g, '$1"$2"');
}

function valuesOf(reading: JsonObject): JsonObject {
  return isObject(reading.values) ? reading.values : reading;
}

function pointOf(reading: JsonObject): SentPoint {
  const { latitude, longitude, horizontalAccuracy } = valuesOf(reading);
  return [pointTime(reading.time), ...fixOf(latitude, longitude, horizontalAccuracy)];
}

function sampleOf(reading: JsonObject): SentSample {
  return [sampleTimeOfNs(reading.time), ...axesOf(valuesOf(reading))];
}

function byTime(a: SentSample, b: SentSample): number {
  return a[0] - b[0];
}

/** Adds to each acceleration the gravity that is nearest in time. `linear` are those that have none within reach. */
function addGravity(accelerations: SentSample[], gravity: SentSample[]): Record<'total' | 'linear', SentSample[]> {
  const sorted = { total: [] as SentSample[], linear: [] as SentSample[] };
  gravity.sort(byTime);
  let at = 0;
  for (const sample of accelerations.sort(byTime)) {
    const [timeMs, x, y, z] = sample;
    while (at + 1 < gravity.length && gravity[at + 1][0] - timeMs <= timeMs - gravity[at][0]) at++;
    const near = gravity.at(at);
    if (near === undefined || Math.abs(near[0] - timeMs) > MAX_GRAVITY_DISTANCE_MS) sorted.linear.push(sample);
    else sorted.total.push([timeMs, x + near[1], y + near[2], z + near[3]]);
  }
  return sorted;
}

/** `isInverted` says that the accelerations have the signs of iOS. Rotation has the same signs on both systems. */
export function readSensorLogger(payload: readonly unknown[], deviceId: unknown, isInverted: boolean): Message {
  const rejects: SentReject[] = [];
  const readings = payload.filter(isObject);
  const read = <Row>(sensor: string, rowOf: (reading: JsonObject) => Row): Row[] =>
    readEach(
      readings.filter(({ name }) => name === sensor),
      rejects,
      rowOf,
    );
  const signed = (samples: SentSample[]): SentSample[] =>
    isInverted ? samples.map(([timeMs, x, y, z]) => [timeMs, -x, -y, -z]) : samples;

  // What the app calls the accelerometer excludes gravity. Only Android reports the sensor's own values as well.
  const measured = read('totalacceleration', sampleOf);
  const { total, linear } =
    measured.length > 0
      ? { total: measured, linear: [] }
      : addGravity(read('accelerometer', sampleOf), read('gravity', sampleOf));
  const device = nameOf(deviceId, "device's name");
  const streams = [
    ...phoneStream('accelerometer', device, signed(total)),
    ...phoneStream('accelerometer', device, signed(linear), false),
    ...phoneStream('gyroscope', device, read('gyroscope', sampleOf)),
  ];
  return { points: read('location', pointOf), streams, rejects };
}
