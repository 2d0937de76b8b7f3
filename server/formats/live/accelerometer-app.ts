/** The Android app of https://github.com/MiraLak/AccelerometerAndroidApp, which sends one sample a request. */
import { type Message, phoneStream } from './message.ts';
import { axesOf, labelOf, sampleTime } from './values.ts';

/** The app names no user, except when it records for training. */
export const UNNAMED_PARTICIPANT = 'phone';

export function readAcceleration(
  sample: Readonly<Record<'timestamp' | 'x' | 'y' | 'z', number>>,
  activity?: string,
): Message {
  return {
    streams: phoneStream('accelerometer', '', [[sampleTime(sample.timestamp), ...axesOf(sample), labelOf(activity)]]),
  };
}
