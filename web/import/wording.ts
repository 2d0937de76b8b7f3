import type { Role } from '../../server/http/schemas/imports.ts';

export const ROLE_LABELS: Readonly<Record<Role, string>> = {
  participant: 'Participant',
  time: 'Time',
  date: 'Date',
  lat: 'Latitude',
  lon: 'Longitude',
  position: 'Position (both)',
  steps: 'Steps',
  accuracy: 'Accuracy',
  label: 'True mode',
};

export const UNIT_LABELS = { 'm/s2': 'm/s²', g: 'g', mg: 'mg', 'rad/s': 'rad/s', 'deg/s': '°/s' } as const;
