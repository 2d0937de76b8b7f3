import { useEffect, useRef, useState } from 'preact/hooks';
import type { Label } from './label-chooser.tsx';
import type { Point, Sample } from './readings.ts';
import type { Sender } from './sender.ts';
import { keepScreenOn, type SensorState, watchMotion, watchPosition } from './sensors.ts';

/** A crash loses at most this much. */
const SAVE_INTERVAL_MS = 1000;

export type Source = 'position' | 'motion';
type States = Readonly<Partial<Record<Source | 'screen', SensorState>>>;

interface Recording {
  /** Null while nothing is recorded. */
  readonly seconds: number | null;
  readonly states: States;
  /** To be called straight from a tap. */
  start(sources: readonly Source[]): void;
  stop(): void;
}

/** Each reading gets the `label` of the moment at which it arrives. */
export function useRecording(sender: Sender, label: Label): Recording {
  const [seconds, setSeconds] = useState<number | null>(null);
  const [states, setStates] = useState<States>({});
  const running = useRef<AbortController | null>(null);
  const current = useRef(label);
  current.current = label;
  const stop = (): void => running.current?.abort();
  useEffect(() => stop, []);

  function start(sources: readonly Source[]): void {
    stop();
    running.current = new AbortController();
    const { signal } = running.current;
    const [points, samples]: [Point[], Sample[]] = [[], []];
    const startMs = Date.now();
    const stateOf =
      (name: keyof States) =>
      (state: SensorState): void =>
        setStates((others) => ({ ...others, [name]: state }));
    function save(): void {
      if (points.length + samples.length > 0) sender.add({ points: points.splice(0), samples: samples.splice(0) });
      setSeconds(signal.aborted ? null : (Date.now() - startMs) / 1000);
    }
    function addPoints(readings: readonly Point[]): void {
      points.push(...readings.map((point) => ({ ...point, label: current.current.mode })));
    }
    function addSamples(readings: readonly Sample[]): void {
      samples.push(...readings.map((sample) => ({ ...sample, label: current.current.activity })));
    }

    setStates({});
    setSeconds(0);
    if (sources.includes('motion')) void watchMotion({ signal, onReadings: addSamples, onState: stateOf('motion') });
    if (sources.includes('position')) watchPosition({ signal, onReadings: addPoints, onState: stateOf('position') });
    keepScreenOn(signal, stateOf('screen'));
    const saving = setInterval(save, SAVE_INTERVAL_MS);
    document.addEventListener('visibilitychange', save, { signal });
    addEventListener('pagehide', save, { signal });
    signal.addEventListener('abort', () => {
      clearInterval(saving);
      save();
      sender.sendNow();
    });
  }

  return { seconds, states, start, stop };
}
