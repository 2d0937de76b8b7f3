/** The columns of a table of motion samples. The names are part of the stored format. */
export const SAMPLE = {
  /** Milliseconds, with up to three decimals: since 1970 if the file says so, else since any moment. Never missing. */
  time: 'time',
  /** m/s² for an accelerometer and rad/s for a gyroscope, with Android's signs. Never missing. */
  x: 'x',
  y: 'y',
  z: 'z',
  /** The true activity, as text. */
  label: 'label',
} as const;

export const SENSORS = ['accelerometer', 'gyroscope'] as const;
export const DEVICE_TYPES = ['phone', 'watch'] as const;

/** What tells one participant's streams apart. A stream is the samples of one sensor of one device, in time order. */
export interface StreamSource {
  readonly sensor: (typeof SENSORS)[number];
  readonly deviceType: (typeof DEVICE_TYPES)[number];
  /** These two are empty where the file does not say. */
  readonly deviceModel: string;
  readonly device: string;
  /** False for a gyroscope. */
  readonly hasGravity: boolean;
}

export const GRAVITY_MPS2 = 9.80665;
