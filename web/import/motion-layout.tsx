import type { VNode } from 'preact';
import type { MotionLayoutPreview } from '../../server/http/schemas/motion-import.ts';
import { inPageWords } from '../api/remedies.ts';
import { countOf, formatDate, formatRate } from '../format.ts';
import { Notices } from '../ui/message.tsx';
import { Figures, Section } from '../ui/sheet.tsx';
import { ScrollingTable } from '../ui/table.tsx';
import { UNIT_LABELS } from './wording.ts';

const INFERRED_WORDS = { units: 'the units', gravity: 'gravity', timeUnit: 'the unit of time' };

function timeText(timeMs: number, timeZone: string | null): string {
  if (timeZone === null) return `${(timeMs / 1000).toFixed(3)} s`;
  const clock = { timeZone, hour: '2-digit', minute: '2-digit', second: '2-digit', fractionalSecondDigits: 3 } as const;
  return `${formatDate(timeMs, timeZone)}, ${new Date(timeMs).toLocaleTimeString('en-GB', clock)}`;
}

/** One sensor of the files that are read alike: what was found, and its first samples. */
export function MotionLayout({ layout, zone }: { readonly layout: MotionLayoutPreview; readonly zone: string }): VNode {
  const { files, firstFile, sensor, deviceType, hasGravity, hasDates, inferred, samples } = layout;
  const unit = UNIT_LABELS[sensor === 'gyroscope' ? 'rad/s' : 'm/s2'];
  const guessed = new Intl.ListFormat('en-GB').format(inferred.map((name) => INFERRED_WORDS[name]));
  const notices = [
    ...(guessed ? [`Told from the values: ${guessed}. You can correct that below.`] : []),
    ...(layout.signs === 'ios' ? ['The signs are those of iOS, and are turned to Android’s.'] : []),
    ...layout.notices,
    ...layout.rejects.map(({ line, reason }) => `Line ${line} will be a reject: ${reason}.`),
  ];
  const gravity = layout.isGravityAdded ? 'Added back' : hasGravity ? 'Included' : 'Not included';
  return (
    <Section
      title={files === 1 ? firstFile : `${firstFile} and ${countOf(files - 1, 'file')} like it`}
      lead={`The ${sensor} of a ${deviceType}.`}
    >
      <Figures
        figures={[
          ['Units', UNIT_LABELS[layout.units]],
          ...(sensor === 'accelerometer' ? [['Gravity', gravity] as const] : []),
          ['Rate', formatRate(layout.rateHz)],
          ['Clock', hasDates ? 'Real dates' : 'No dates'],
        ]}
      />
      <ScrollingTable class="import-table" label={`The ${sensor} of ${firstFile} as it will be read`}>
        <thead>
          <tr>
            {['Participant', hasDates ? `Time (${zone})` : 'Time', 'True activity'].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
            {['x', 'y', 'z'].map((axis) => (
              <th key={axis} scope="col" class="number">
                {axis} ({unit})
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {samples.map(({ participant, timeMs, label, x, y, z }, row) => (
            <tr key={row}>
              <td>{participant}</td>
              <td>{timeText(timeMs, hasDates ? zone : null)}</td>
              <td>{label ?? '–'}</td>
              {[x, y, z].map((value, axis) => (
                <td key={axis} class="number">
                  {value.toFixed(3)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </ScrollingTable>
      {notices.length > 0 && <Notices notices={notices.map(inPageWords)} />}
    </Section>
  );
}
