/** Our own protocol, which the page's recorder speaks. */
import { SENSORS, type StreamSource } from '../../core/motion.ts';
import { type Message, phoneStream, type SentPoint, type SentSample } from './message.ts';
import { axesOf, fixOf, labelOf, nameOf, pointTime, sampleTime } from './values.ts';

interface Recorded {
  readonly timeMs: number;
  readonly label?: string;
}

interface Recording {
  readonly device?: string;
  readonly points?: readonly (Recorded & { lat: number; lon: number; accuracyM?: number })[];
  readonly samples?: readonly (Recorded & { sensor?: StreamSource['sensor']; x: number; y: number; z: number })[];
}

/** A bad value refuses the whole recording. */
export function readRecording({ device, points = [], samples = [] }: Recording): Message {
  const samplesOf = (wanted: string): SentSample[] =>
    samples
      .filter(({ sensor = 'accelerometer' }) => sensor === wanted)
      .map((sample) => [sampleTime(sample.timeMs), ...axesOf(sample), labelOf(sample.label)]);
  return {
    points: points.map(
      ({ timeMs, lat, lon, accuracyM, label }): SentPoint => [
        pointTime(timeMs),
        ...fixOf(lat, lon, accuracyM),
        labelOf(label),
      ],
    ),
    streams: SENSORS.flatMap((sensor) => phoneStream(sensor, nameOf(device, "device's name"), samplesOf(sensor))),
  };
}
