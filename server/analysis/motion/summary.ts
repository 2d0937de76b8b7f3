/** The mean, deviation and range of each axis, by device type, participant, device model and label. */
import { SAMPLE, type StreamSource } from '../../core/motion.ts';
import { numbersOf, type Table } from '../../core/table.ts';
import { splitByLabel } from './split-by-label.ts';
import { type Moments, mergeMoments, momentsOf } from './summary-moments.ts';

export const AXES = [SAMPLE.x, SAMPLE.y, SAMPLE.z] as const;

/** Devices of one model are pooled. */
export interface SummarySource extends Omit<StreamSource, 'device'> {
  readonly participant: string;
}

/** The samples of one sensor that have one label, or none. */
export interface SensorGroup extends SummarySource {
  readonly label: string | null;
  /** In the order of `AXES`. */
  readonly axes: readonly Moments[];
}

export interface SummaryRow extends Pick<SensorGroup, 'deviceType' | 'participant' | 'deviceModel' | 'label'> {
  readonly accelerometer?: SensorGroup;
  readonly gyroscope?: SensorGroup;
}

function rowKey({ deviceType, participant, deviceModel, label }: SensorGroup): string {
  return JSON.stringify([deviceType, participant, deviceModel, label]);
}

function groupKey(group: SensorGroup): string {
  return `${rowKey(group)}${group.sensor}${group.hasGravity}`;
}

/** By bytes, as the database orders the other tables. */
function compareGroups(a: SensorGroup, b: SensorGroup): number {
  for (const key of ['participant', 'deviceType', 'deviceModel', 'label'] as const) {
    if (a[key] !== b[key]) return Buffer.compare(Buffer.from(a[key] ?? ''), Buffer.from(b[key] ?? ''));
  }
  return Number(b.hasGravity) - Number(a.hasGravity);
}

export class MotionSummary {
  private readonly byKey = new Map<string, SensorGroup>();

  get groups(): SensorGroup[] {
    return [...this.byKey.values()];
  }

  /** The samples may come in any order. */
  addSamples({ participant, sensor, deviceType, deviceModel, hasGravity }: SummarySource, samples: Table): void {
    const source = { participant, sensor, deviceType, deviceModel, hasGravity };
    for (const [label, rows] of splitByLabel(samples)) {
      this.addGroup({ ...source, label, axes: AXES.map((axis) => momentsOf(numbersOf(rows, axis))) });
    }
  }

  addGroups(groups: readonly SensorGroup[]): void {
    for (const group of groups) this.addGroup(group);
  }

  private addGroup(group: SensorGroup): void {
    const key = groupKey(group);
    const known = this.byKey.get(key);
    const axes = known?.axes.map((moments, axis) => mergeMoments(moments, group.axes[axis])) ?? group.axes;
    this.byKey.set(key, { ...group, axes });
  }

  /**
   * A full outer join, so a group that only one sensor has keeps its row. Acceleration with gravity and without it is
   * never pooled: each gets a row, beside the same gyroscope.
   */
  rows(): SummaryRow[] {
    const groups = this.groups.sort(compareGroups);
    const gyroscopes = new Map(groups.filter((one) => one.sensor === 'gyroscope').map((one) => [rowKey(one), one]));
    const joined = new Set(groups.filter((one) => one.sensor === 'accelerometer').map(rowKey));
    return groups.flatMap((group) => {
      const { deviceType, participant, deviceModel, label, sensor } = group;
      const key = rowKey(group);
      if (sensor === 'gyroscope' && joined.has(key)) return [];
      return { deviceType, participant, deviceModel, label, gyroscope: gyroscopes.get(key), [sensor]: group };
    });
  }
}
