/** Each of these runs until `signal` is aborted. */
import { accelerationSign, EventClock, type Point, pointOf, type Sample, samplesOf } from './readings.ts';

export interface SensorState {
  readonly text: string;
  readonly isProblem?: boolean;
}

interface Listener<Reading> {
  readonly signal: AbortSignal;
  onReadings(readings: readonly Reading[]): void;
  onState(state: SensorState): void;
}

const SILENCE_MS = 3000;

function problem(text: string): SensorState {
  return { text, isProblem: true };
}

export function watchPosition({ signal, onReadings, onState }: Listener<Point>): void {
  onState({ text: 'Finding the position…' });
  const watch = navigator.geolocation.watchPosition(
    (position) => {
      onReadings([pointOf(position)]);
      onState({ text: `On, to within ${Math.ceil(position.coords.accuracy)} m` });
    },
    (error) =>
      onState(
        problem(
          error.code === error.PERMISSION_DENIED
            ? 'Not allowed. Allow Location for this site in the browser’s settings, and for the browser in the phone’s. Then start again.'
            : 'No position yet. Turn on the phone’s location, or go outdoors.',
        ),
      ),
    { enableHighAccuracy: true, maximumAge: 0 },
  );
  signal.addEventListener('abort', () => navigator.geolocation.clearWatch(watch));
}

/** To be called straight from a tap: only then does iOS ask the user. */
export async function watchMotion({ signal, onReadings, onState }: Listener<Sample>): Promise<void> {
  const events = window.DeviceMotionEvent as { requestPermission?(): Promise<string> } | undefined;
  onState({ text: 'Waiting for the sensors…' });
  const permission = await events?.requestPermission?.().catch(() => 'denied');
  if (signal.aborted) return;
  if (permission === 'denied') {
    onState(
      problem(
        'Not allowed. Allow Motion sensors for this site in the browser’s settings. On an iPhone, close the browser fully to be asked again.',
      ),
    );
    return;
  }
  const silence = setTimeout(() => {
    if (!signal.aborted)
      onState(problem('No readings. This device has no motion sensors, or the browser blocks them.'));
  }, SILENCE_MS);
  const [clock, sign] = [new EventClock(), accelerationSign(navigator)];
  let hasReadings = false;
  function read(event: DeviceMotionEvent): void {
    const samples = samplesOf(event, clock.timeOf(event.timeStamp), sign);
    onReadings(samples);
    if (hasReadings || samples.length === 0) return;
    hasReadings = true;
    clearTimeout(silence);
    onState({ text: 'On' });
  }
  addEventListener('devicemotion', read, { signal });
}

/** Browsers stop the sensors when the screen goes off, and drop the lock whenever the page is hidden. */
export function keepScreenOn(signal: AbortSignal, onState: (state: SensorState) => void): void {
  async function hold(): Promise<void> {
    if (document.hidden) return;
    try {
      const lock = await navigator.wakeLock.request('screen');
      if (signal.aborted) return await lock.release();
      signal.addEventListener('abort', () => void lock.release());
      onState({ text: 'Stays on' });
    } catch {
      if (!signal.aborted) onState(problem('The screen may turn off, which pauses the recording. Turn off auto-lock.'));
    }
  }
  document.addEventListener('visibilitychange', hold, { signal });
  void hold();
}
