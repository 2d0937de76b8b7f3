import type { StreamSource } from '../../core/motion.ts';
import type { GRAVITY_CHOICES, MotionRole, MotionUnit, SIGN_CHOICES, TimeUnit } from '../../core/motion-options.ts';
import type { TimeOptions } from '../csv/time-columns.ts';

/** What a user can say about how to read motion files. */
export interface MotionOptions extends TimeOptions {
  /** The header or number of the column for each role. `none` leaves a role unfilled. */
  readonly columns?: Readonly<Partial<Record<MotionRole, string>>>;
  /** Of files with no such column. */
  readonly participant?: string;
  /** Of columns whose headers name none. */
  readonly sensor?: StreamSource['sensor'];
  readonly deviceType?: StreamSource['deviceType'];
  /** Holds for the sensor that it fits. */
  readonly units?: MotionUnit;
  readonly gravity?: (typeof GRAVITY_CHOICES)[number];
  /** iOS gives accelerations with the opposite sign. */
  readonly signs?: (typeof SIGN_CHOICES)[number];
  readonly timeUnit?: TimeUnit;
  /** Samples a second, of files with no times. */
  readonly rate?: number;
  /** The code page of files that are not Unicode. */
  readonly encoding?: string;
  /** Fail at the first bad row. */
  readonly strict?: boolean;
}
