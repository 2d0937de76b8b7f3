import { importMotion } from '../../server/jobs/motion/import/import-motion.ts';
import type { newStudy } from './study.ts';

export const HHAR_HEADER = 'Index,Arrival_Time,Creation_Time,x,y,z,User,Model,Device,gt';
/** 2024-05-01T00:00:00Z */
export const START_MS = 1_714_521_600_000;

/** Synthetic rows of one device at 50 Hz. `owner` is the cells from User to Device. */
export function hharRows(owner: string, count: number, labelOf: (row: number) => string, startMs = START_MS) {
  return Array.from({ length: count }, (_, row) => {
    const ms = startMs + 20 * row;
    return [
      row,
      ms,
      `${ms}125000`,
      Math.sin(row / 3),
      (9 + Math.cos(row / 7)).toFixed(4),
      row % 5,
      owner,
      labelOf(row),
    ].join();
  });
}

export function importMotionFiles(study: Awaited<ReturnType<typeof newStudy>>, paths: string[], dataset = 'default') {
  return importMotion(study.context, { dataset, inputs: paths.map((path) => ({ path })) });
}

/** Both sensors, a watch, labels, none, the label `null`, no gravity, and times that count from 0. */
export function writeMixedFiles(study: Awaited<ReturnType<typeof newStudy>>) {
  const labelOf = (row: number) => ['walk', 'null', '', '=sit'][Math.floor(row / 300)];
  const hhar = (name: string, rows: string[]) =>
    study.write([HHAR_HEADER, ...rows, ''].join('\n'), `mixed/${name}.csv`);
  const linear = Array.from({ length: 300 }, (_, row) => `${row * 20},${Math.sin(row)},0.5,-1e-9\n`);
  return [
    hhar(
      'Phones_accelerometer',
      ['a,s3,s3_1', 'a,s3,s3_2', '"b, ""c""",s3,s3_1'].flatMap((owner) => hharRows(owner, 1200, labelOf)),
    ),
    hhar('Phones_gyroscope', hharRows('a,s3,s3_1', 400, labelOf)),
    hhar(
      'Watch_gyroscope',
      hharRows('a,gear,gear_1', 50, () => 'bike'),
    ),
    study.write(
      `time (ms),linear_acc_x (m/s2),linear_acc_y (m/s2),linear_acc_z (m/s2)\n${linear.join('')}`,
      'mixed/dora.csv',
    ),
  ];
}
