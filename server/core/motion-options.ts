// This file has no imports, since the types of the page may not depend on Node.

/** What a column can mean. `date` goes with a `time` of day; `model` and `device` tell a participant's devices apart. */
export const MOTION_ROLES = ['participant', 'label', 'time', 'date', 'x', 'y', 'z', 'model', 'device'] as const;
export type MotionRole = (typeof MOTION_ROLES)[number];

export const MOTION_UNITS = ['m/s2', 'g', 'mg', 'rad/s', 'deg/s'] as const;
export type MotionUnit = (typeof MOTION_UNITS)[number];

export const TIME_UNITS = ['s', 'ms', 'us', 'ns'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export const GRAVITY_CHOICES = ['included', 'excluded'] as const;
export const SIGN_CHOICES = ['android', 'ios'] as const;

export const MOTION_FORMATS = ['table', 'wisdm', 'hhar', 'sensor-logger', 'phyphox', 'modetrail'] as const;
export type MotionFormat = (typeof MOTION_FORMATS)[number];

/** What may be inferred from a file's values, where neither an option nor the file names it. */
export const INFERABLE = ['units', 'gravity', 'timeUnit'] as const;
export type Inferable = (typeof INFERABLE)[number];

export const MIN_RATE_HZ = 0.01;
export const MAX_RATE_HZ = 100_000;
