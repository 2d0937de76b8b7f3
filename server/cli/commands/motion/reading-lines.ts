import type { Inferable } from '../../../core/motion-options.ts';
import { formatCount } from '../../../core/wording.ts';
import type { MotionLayoutSummary, MotionReading } from '../../../jobs/motion/import/describe-motion.ts';
import { noticeLines, rejectLines, roleList } from '../../summaries.ts';

const SHOWN_LAYOUTS = 10;
const FORMAT_NAMES = {
  table: '',
  wisdm: 'WISDM, ',
  hhar: 'HHAR, ',
  'sensor-logger': 'Sensor Logger, ',
  phyphox: 'phyphox, ',
  modetrail: 'an export of samples, whose rows name their sensors',
};

function layoutLines(layout: MotionLayoutSummary, isOnlyOne: boolean): string[] {
  const { files, firstFile, columns, sensor, timeUnit, rateHz } = layout;
  const marked = (name: Inferable, text: string): string =>
    layout.inferred.includes(name) ? `${text} (detected)` : text;
  const gravity = layout.isGravityAdded ? 'gravity added' : layout.hasGravity ? 'with gravity' : 'without gravity';
  const facts = [
    `${FORMAT_NAMES[layout.format]}${layout.deviceType} ${sensor}`,
    marked('units', layout.units.replace('2', '²')),
    sensor === 'accelerometer' && marked('gravity', gravity),
    layout.signs === 'ios' && 'signs of iOS reversed',
    rateHz !== null && `${rateHz} Hz`,
    timeUnit !== null && marked('timeUnit', `times in ${timeUnit}`),
    !layout.hasDates && 'no dates',
  ].filter((fact) => fact !== false);
  const roles = roleList(columns);
  const where = isOnlyOne ? 'Read as' : `${firstFile}${files > 1 ? ` and ${formatCount(files - 1)} more` : ''}`;
  const reading = layout.format === 'modetrail' ? FORMAT_NAMES.modetrail : facts.join(', ');
  return [`  ${where}: ${reading}`, `  ${isOnlyOne ? '' : '  '}Columns: ${roles.join(', ')}`];
}

/** How motion files were read, and what was wrong with them. */
export function motionReadingLines({ layouts, rejects, firstReject, notices }: MotionReading): string[] {
  return [
    ...layouts.slice(0, SHOWN_LAYOUTS).flatMap((layout) => layoutLines(layout, layouts.length === 1)),
    ...(layouts.length > SHOWN_LAYOUTS ? [`  --json lists all ${formatCount(layouts.length)} layouts.`] : []),
    ...rejectLines({ rejects, firstReject }),
    ...noticeLines(notices),
  ];
}
