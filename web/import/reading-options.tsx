import type { ComponentChildren, VNode } from 'preact';
import type { ReadOptions } from '../../server/http/schemas/imports.ts';
import { ChoiceField, type Choices, zoneChoices } from '../ui/choice-field.tsx';

const DATE_ORDERS = [
  ['dmy', 'Day, month, year'],
  ['mdy', 'Month, day, year'],
  ['ymd', 'Year, month, day'],
] as const;

const STEP_COUNTINGS = [
  ['total', 'A running total'],
  ['per-row', 'Steps since the row before'],
] as const;

const ENCODINGS: Choices<string> = Object.entries({
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1257': 'Baltic',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-874': 'Thai',
  'windows-1258': 'Vietnamese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
}).map(([name, script]) => [name, `${script} (${name})`]);

interface TextFieldProps {
  readonly label: string;
  readonly placeholder: string;
  readonly value: string | undefined;
  readonly onEnter: (value: string | undefined) => void;
}

export function TextField({ label, placeholder, value, onEnter }: TextFieldProps): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="text"
        placeholder={placeholder}
        defaultValue={value}
        onChange={({ currentTarget }): void => onEnter(currentTarget.value.trim() || undefined)}
      />
    </label>
  );
}

type SharedOptions = Pick<ReadOptions, 'timeZone' | 'dateOrder' | 'start' | 'encoding' | 'strict'>;

interface Props<Options> {
  readonly options: Options;
  /** Where the files' positions lie. */
  readonly likelyZone?: string;
  readonly onChange: (options: Options) => void;
  /** The fields of one kind of data. */
  readonly children?: ComponentChildren;
}

export function StepsField({ options, onChange }: Props<ReadOptions>): VNode {
  return (
    <ChoiceField
      label="Step column"
      unset="Tell from the file"
      choices={STEP_COUNTINGS}
      value={options.steps}
      onChoose={(steps): void => onChange({ ...options, steps })}
    />
  );
}

export function ReadingOptions<Options extends SharedOptions>({
  options,
  likelyZone,
  onChange,
  children,
}: Props<Options>): VNode {
  const change = (changes: SharedOptions): void => onChange({ ...options, ...changes });
  return (
    <>
      <div class="fields">
        {children}
        <ChoiceField
          label="Time zone"
          unset="As written, or else UTC"
          choices={zoneChoices([likelyZone, options.timeZone])}
          value={options.timeZone}
          onChoose={(timeZone): void => change({ timeZone })}
        />
        <ChoiceField
          label="Order of dates"
          unset="Tell from the file"
          choices={DATE_ORDERS}
          value={options.dateOrder}
          onChoose={(dateOrder): void => change({ dateOrder })}
        />
        <TextField
          label="Start of relative times"
          placeholder="Such as 2024-05-01 08:30"
          value={options.start}
          onEnter={(start): void => change({ start })}
        />
        <ChoiceField
          label="Encoding"
          unset="Tell from the file"
          choices={ENCODINGS}
          value={options.encoding}
          onChoose={(encoding): void => change({ encoding })}
        />
      </div>
      <label class="import-tick">
        <input
          type="checkbox"
          checked={options.strict === true}
          onChange={({ currentTarget }): void => change({ strict: currentTarget.checked })}
        />
        Stop at the first bad row, instead of keeping it among the rejects
      </label>
    </>
  );
}
