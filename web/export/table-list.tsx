import type { VNode } from 'preact';
import type { ExportTable } from '../../server/http/schemas/exports.ts';

interface Props {
  readonly tables: readonly ExportTable[];
  readonly chosen: ExportTable;
  readonly onChoose: (name: string) => void;
}

/** A list where there is room for it beside the rest, and a menu where there is not. */
export function TableList({ tables, chosen, onChoose }: Props): VNode {
  const groups = [...new Set(tables.map(({ group }) => group))];
  const tablesOf = (group: string): ExportTable[] => tables.filter((table) => table.group === group);
  return (
    <>
      <div class="section export-tables" role="radiogroup" aria-label="Table">
        {groups.map((group) => (
          <fieldset key={group}>
            <legend>{group}</legend>
            {tablesOf(group).map(({ name, description }) => (
              <label key={name} class="choice">
                <input type="radio" name="table" checked={name === chosen.name} onChange={(): void => onChoose(name)} />
                <strong>{name}</strong> <small class="muted">{description}</small>
              </label>
            ))}
          </fieldset>
        ))}
      </div>
      <label class="field export-table-menu">
        <span>Table</span>
        <select value={chosen.name} onChange={(event): void => onChoose(event.currentTarget.value)}>
          {groups.map((group) => (
            <optgroup key={group} label={group}>
              {tablesOf(group).map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </optgroup>
          ))}
        </select>
      </label>
    </>
  );
}
