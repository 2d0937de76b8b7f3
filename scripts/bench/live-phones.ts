/** Simulated phones. They write HTTP by hand, since a client library would cost as much CPU time as the server. */
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { Random } from '../../server/core/random.ts';

export interface Fix {
  readonly timeMs: number;
  readonly lat: number;
  readonly lon: number;
  readonly accuracy: number;
}

/** A fix a second of a synthetic wanderer in Singapore, who by turns stays, walks and rides. */
export function* wander(index: number, startMs: number): Generator<Fix, never> {
  const random = new Random(8, index);
  let [lat, lon, heading, speed] = [random.between(1.3, 1.4), random.between(103.7, 103.9), 0, 0];
  const noisy = (degrees: number): number => Number((degrees + 2e-5 * random.normal()).toFixed(6));
  for (let second = 0; ; second++) {
    if (second % 600 === 0) [heading, speed] = [random.between(0, 2 * Math.PI), [0, 1.4, 9][random.below(3)] / 111_000];
    lat += speed * Math.cos(heading);
    lon += speed * Math.sin(heading);
    yield { timeMs: startMs + 1000 * second, lat: noisy(lat), lon: noisy(lon), accuracy: 3 + random.below(20) };
  }
}

/** What one request carries: a point at `pointMs`, and a number of samples. */
interface Load {
  readonly pointMs?: number;
  readonly samples: number;
}

type App = (fix: Fix) => Load & { readonly path: string; readonly body?: object };

const SAMPLES_A_SECOND = 25;

const ownTracks: App = ({ timeMs, lat, lon, accuracy }: Fix): ReturnType<App> => ({
  path: 'owntracks',
  body: { _type: 'location', tst: timeMs / 1000, lat, lon, acc: accuracy, alt: 12, batt: 80, conn: 'm', tid: 'ab' },
  pointMs: timeMs,
  samples: 0,
});

const osmAnd: App = ({ timeMs, lat, lon, accuracy }: Fix): ReturnType<App> => ({
  path: `osmand?id=phone&lat=${lat}&lon=${lon}&timestamp=${timeMs}&accuracy=${accuracy}&altitude=12&speed=1.4`,
  pointMs: timeMs,
  samples: 0,
});

const traccar: App = ({ timeMs, lat, lon, accuracy }: Fix): ReturnType<App> => {
  const coords = { latitude: lat, longitude: lon, accuracy, speed: 1.4, heading: 90, altitude: 12 };
  const location = { timestamp: new Date(timeMs).toISOString(), coords, is_moving: true, battery: { level: 0.8 } };
  return { path: 'osmand', body: { device_id: 'phone', location }, pointMs: timeMs, samples: 0 };
};

function swayAt(timeMs: number): Record<'x' | 'y' | 'z', number> {
  const sway = Math.round(2000 * Math.sin(timeMs / 85)) / 1000;
  return { x: sway / 2, y: 9.75 + sway, z: -sway / 4 };
}

const sensorLogger: App = ({ timeMs, lat, lon, accuracy }: Fix): ReturnType<App> => {
  const motion = Array.from({ length: SAMPLES_A_SECOND }, (_, at) => {
    const sampleMs = timeMs + (1000 * at) / SAMPLES_A_SECOND;
    return { name: 'totalacceleration', time: sampleMs * 1e6, values: swayAt(sampleMs) };
  });
  const values = { latitude: lat, longitude: lon, horizontalAccuracy: accuracy };
  const body = { deviceId: 'phone', payload: [{ name: 'location', time: timeMs * 1e6, values }, ...motion] };
  return { path: 'sensor-logger', body, pointMs: timeMs, samples: motion.length };
};

const accelerometer: App = ({ timeMs }: Fix): ReturnType<App> => ({
  path: 'acceleration',
  body: { timestamp: timeMs, ...swayAt(timeMs) },
  samples: 1,
});

/** Of twenty phones. */
const APPS = [...[ownTracks, osmAnd, traccar].flatMap((app) => Array<App>(6).fill(app)), sensorLogger, accelerometer];

export interface Tally {
  /** Of acknowledged requests, from when each was due. */
  readonly latenciesMs: number[];
  refused: number;
}

/** One keep-alive connection. A request that is due goes out even if the one before is unanswered. */
export class Phone {
  readonly acknowledged = { pointsMs: [] as number[], samples: 0 };
  readonly unanswered: (Load & { readonly dueMs: number })[] = [];
  private readonly app: App;
  private readonly fixes: Generator<Fix, never>;
  private readonly live: URL;
  private readonly token: string;
  private socket?: Socket;

  constructor(index: number, live: URL, token: string, startMs: number) {
    this.app = APPS[index % APPS.length];
    this.fixes = wander(index, startMs);
    this.live = live;
    this.token = token;
  }

  async connect(tally: Tally): Promise<void> {
    let text = '';
    this.socket = connect({ host: this.live.hostname, port: Number(this.live.port), noDelay: true });
    // The server is killed in the end.
    this.socket.on('error', () => {});
    this.socket.on('data', (bytes) => {
      const [, ...answers] = (text + bytes.toString('latin1')).split('HTTP/1.1 ');
      const isCut = answers.at(-1) === '';
      text = isCut ? 'HTTP/1.1 ' : (text + bytes.toString('latin1', Math.max(0, bytes.length - 8))).slice(-8);
      for (const answer of isCut ? answers.slice(0, -1) : answers) this.settle(answer[0] === '2', tally);
    });
    await once(this.socket, 'connect');
  }

  send(dueMs: number): void {
    const { path, body, pointMs, samples } = this.app(this.fixes.next().value);
    const json = body === undefined ? '' : JSON.stringify(body);
    const head = `${this.live.pathname}/${path} HTTP/1.1\r\nHost: ${this.live.host}\r\nAuthorization: Bearer ${this.token}`;
    const content = `Content-Type: application/json\r\nContent-Length: ${json.length}`;
    this.socket?.write(body === undefined ? `GET ${head}\r\n\r\n` : `POST ${head}\r\n${content}\r\n\r\n${json}`);
    this.unanswered.push({ pointMs, samples, dueMs });
  }

  close(): void {
    this.socket?.destroy();
  }

  private settle(isAcknowledged: boolean, tally: Tally): void {
    const request = this.unanswered.shift();
    if (request === undefined) throw new Error('The server answered a request that was not made.');
    if (!isAcknowledged) {
      tally.refused++;
      return;
    }
    tally.latenciesMs.push(performance.now() - request.dueMs);
    if (request.pointMs !== undefined) this.acknowledged.pointsMs.push(request.pointMs);
    this.acknowledged.samples += request.samples;
  }
}
