import type { VNode } from 'preact';
import type { MotionOptions, MotionRole } from '../../server/http/schemas/motion-import.ts';
import { ChoiceField, type Choices } from '../ui/choice-field.tsx';
import { TextField } from './reading-options.tsx';
import { UNIT_LABELS } from './wording.ts';

const FROM_THE_FILE = 'Tell from the file';

const CHOICE_FIELDS = [
  ['units', 'Units', UNIT_LABELS],
  ['gravity', 'Gravity', { included: 'Included', excluded: 'Not included' }],
  ['sensor', 'Sensor', { accelerometer: 'Accelerometer', gyroscope: 'Gyroscope' }],
  ['deviceType', 'Device', { phone: 'Phone', watch: 'Watch' }],
  ['signs', 'Signs', { android: 'As on Android', ios: 'As on iOS' }],
  ['timeUnit', 'Unit of time', { s: 'Seconds', ms: 'Milliseconds', us: 'Microseconds', ns: 'Nanoseconds' }],
] as const;

const ROLE_LABELS: Readonly<Record<MotionRole, string>> = {
  participant: 'participant',
  time: 'time',
  date: 'date',
  x: 'x',
  y: 'y',
  z: 'z',
  label: 'true activity',
  model: 'device model',
  device: 'device id',
};

interface Props {
  readonly options: MotionOptions;
  readonly onChange: (options: MotionOptions) => void;
}

/** The options that only motion data has. */
export function MotionFields({ options, onChange }: Props): VNode {
  return (
    <>
      {CHOICE_FIELDS.map(([name, label, choices]) => (
        <ChoiceField
          key={name}
          label={label}
          unset={FROM_THE_FILE}
          choices={Object.entries(choices)}
          value={options[name]}
          onChoose={(value): void => onChange({ ...options, [name]: value })}
        />
      ))}
      <label class="field">
        <span>Rate (Hz)</span>
        <input
          type="number"
          step="any"
          min={0}
          placeholder="If there are no times"
          defaultValue={options.rateHz}
          onChange={({ currentTarget }): void =>
            onChange({ ...options, rateHz: currentTarget.valueAsNumber || undefined })
          }
        />
      </label>
      <TextField
        label="Participant’s id"
        placeholder="If no column says"
        value={options.participant}
        onEnter={(participant): void => onChange({ ...options, participant })}
      />
    </>
  );
}

interface ColumnProps extends Props {
  readonly headers: readonly string[];
  /** The columns that the files are read with now. */
  readonly found: MotionOptions['columns'];
}

export function MotionColumns({ options, onChange, headers, found }: ColumnProps): VNode {
  // A number names a column whatever its header.
  const choices: Choices<string> = [
    ...headers.map((header, field) => [String(field + 1), header || `column ${field + 1}`] as const),
    ['none', 'None'],
  ];
  return (
    <div class="fields">
      {(Object.keys(ROLE_LABELS) as MotionRole[]).map((role) => (
        <ChoiceField
          key={role}
          label={`Column of ${ROLE_LABELS[role]}`}
          unset={found?.[role] && !options.columns?.[role] ? `Found: ${found[role]}` : FROM_THE_FILE}
          choices={choices}
          value={options.columns?.[role]}
          onChoose={(column): void => onChange({ ...options, columns: { ...options.columns, [role]: column } })}
        />
      ))}
    </div>
  );
}
