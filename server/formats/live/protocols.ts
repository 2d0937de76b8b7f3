export const PROTOCOLS = ['owntracks', 'osmand', 'sensor-logger', 'accelerometer', 'recording'] as const;
export type Protocol = (typeof PROTOCOLS)[number];
