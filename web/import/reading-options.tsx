import type { VNode } from 'preact';
import type { ReadOptions } from '../../server/http/schemas/imports.ts';
import { ChoiceField, type Choices, zoneChoices } from './choice-field.tsx';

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

interface Props {
  readonly options: ReadOptions;
  /** Where the files' positions lie. */
  readonly likelyZone: string | undefined;
  readonly onChange: (options: ReadOptions) => void;
}

export function ReadingOptions({ options, likelyZone, onChange }: Props): VNode {
  const change = (changes: ReadOptions): void => onChange({ ...options, ...changes });
  return (
    <>
      <div class="fields">
        <ChoiceField
          label="Time zone"
          unset="As written, or else UTC"
          choices={zoneChoices([likelyZone, options.timezone])}
          value={options.timezone}
          onChoose={(timezone): void => change({ timezone })}
        />
        <ChoiceField
          label="Order of dates"
          unset="Tell from the file"
          choices={DATE_ORDERS}
          value={options.dateOrder}
          onChoose={(dateOrder): void => change({ dateOrder })}
        />
        <label class="field">
          <span>Start of relative times</span>
          <input
            type="text"
            placeholder="Such as 2024-05-01 08:30"
            defaultValue={options.start}
            onChange={({ currentTarget }): void => change({ start: currentTarget.value.trim() || undefined })}
          />
        </label>
        <ChoiceField
          label="Step column"
          unset="Tell from the file"
          choices={STEP_COUNTINGS}
          value={options.steps}
          onChoose={(steps): void => change({ steps })}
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
