/** An export of the app Sensor Logger: a folder or zip with a file for each sensor, and Metadata.csv. */
import { posix } from 'node:path';
import type { TableSample } from '../csv/sample.ts';
import { CompanionFileError, stemOf } from '../input/lay-out.ts';
import { type OpenTable, withHead } from '../input/tables.ts';
import type { Content } from '../input/unpack.ts';
import { withGravityColumns } from './add-gravity.ts';
import { type Companion, readCompanion } from './companions.ts';
import type { Origin } from './layout.ts';
import type { MotionOptions } from './options.ts';
import { exportNameOf, type Placed } from './origin.ts';

const ELAPSED = 'seconds_elapsed';
const MOTION_FILE = /^(Watch)?(Accelerometer|TotalAcceleration|Gyroscope|WristMotion)(Uncalibrated)?(?: ?\(\d+\))?$/;
const OTHER_SENSOR_FILE = /^(Watch)?(Gravity|Magnetometer|Headphone)/;

function isUsedElsewhere(name: string): CompanionFileError {
  return new CompanionFileError(
    `it is a part of a Sensor Logger export that is not read by itself. Import the folder or zip that has ${name}.`,
  );
}

/** Throws if the file is one of an export's that has nothing to import, so that `export/*.csv` can be named. */
export function passOverExportPart({ file }: Content, head: Buffer): void {
  const stem = stemOf(file.name);
  const isPart =
    stem === 'Metadata' || (head.toString('latin1', 0, 200).includes(ELAPSED) && OTHER_SENSOR_FILE.test(stem));
  const isBeside = file.neighbour?.('Metadata.csv') !== undefined && file.neighbour('Annotation.csv') !== undefined;
  if (isPart || (isBeside && head.length === 0)) throw isUsedElsewhere('Accelerometer.csv');
}

export function isSensorLoggerFile(name: string, { headers }: TableSample): boolean {
  return headers.includes(ELAPSED) && headers.includes('time') && MOTION_FILE.test(stemOf(name));
}

/** Reads the export's best accelerations with gravity, and passes over the files that say the same less well. */
export async function placeInSensorLogger(
  table: OpenTable,
  { isAmongOthers }: Content,
  options: MotionOptions,
): Promise<Placed> {
  const { file } = table;
  const [, watch = '', sensor, uncalibrated] = MOTION_FILE.exec(stemOf(file.name)) as RegExpExecArray;
  const beside = (stem: string): Promise<Companion | undefined> =>
    readCompanion(file.neighbour?.(`${watch}${stem}.csv`), ELAPSED);
  const metadata = await readCompanion(file.neighbour?.('Metadata.csv'), 'device name');
  const fact = (header: string): string => metadata?.rows[0][metadata.headers.indexOf(header)] ?? '';
  const wantsGravity = options.gravity !== 'excluded';
  const isLinear = sensor === 'Accelerometer' && !uncalibrated;
  const total = isLinear || uncalibrated ? await beside('TotalAcceleration') : undefined;
  const gravity = sensor === 'Accelerometer' && wantsGravity && !total ? await beside('Gravity') : undefined;
  const calibrated =
    sensor === 'WristMotion' ? undefined : await beside(sensor.replace('TotalAcceleration', 'Accelerometer'));

  const isNeedless = uncalibrated
    ? sensor === 'Gyroscope'
      ? calibrated
      : total || (calibrated && (gravity || !wantsGravity))
    : isLinear
      ? isAmongOthers && wantsGravity && total
      : sensor === 'TotalAcceleration' && !wantsGravity && calibrated;
  if (isNeedless) throw isUsedElsewhere('it');

  const isWatch = watch !== '' || sensor === 'WristMotion';
  const isAsIosGives =
    (fact('platform') === 'ios' || sensor === 'WristMotion') && fact('standardisation').toLowerCase() !== 'true';
  const joined = isLinear && gravity && calibrated ? withGravityColumns(calibrated, gravity) : undefined;
  const isInG = isAsIosGives && (uncalibrated !== undefined || sensor === 'WristMotion');
  const origin: Origin = {
    format: 'sensor-logger',
    participant: exportNameOf(file) ?? (fact('device id') || 'Sensor Logger'),
    quantity: sensor === 'Gyroscope' ? 'rotation' : isLinear ? 'linear' : 'acceleration',
    // With no metadata, the size of these values must tell g from m/s².
    unit: metadata === undefined && (uncalibrated || sensor === 'WristMotion') ? undefined : isInG ? 'g' : 'm/s2',
    hasGravity: true,
    isInverted: isAsIosGives,
    deviceType: isWatch ? 'watch' : 'phone',
    deviceModel: isWatch ? '' : fact('device name'),
    device: isWatch ? '' : fact('device id'),
  };
  const signsAreOpen = metadata === undefined && sensor === 'Accelerometer' && options.signs === undefined;
  const others = [
    'Metadata',
    'Accelerometer',
    'AccelerometerUncalibrated',
    'TotalAcceleration',
    'Gravity',
    'GyroscopeUncalibrated',
  ];
  return {
    table: joined === undefined ? table : await withHead({ file: joined, addedLines: 0 }),
    origin,
    companions: others.map((stem) => posix.join(file.name, '..', `${stem}.csv`)),
    notices: signsAreOpen
      ? [
          "With no Metadata.csv beside it, its signs were taken for Android's. If it is from an iPhone, give --signs ios.",
        ]
      : [],
  };
}
