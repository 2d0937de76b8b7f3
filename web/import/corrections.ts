import type { LayoutPreview, ReadOptions, Role } from '../../server/http/schemas/imports.ts';

/** What becomes of a column: a role, a place in the exports, or nothing. */
export type Use = Role | 'keep' | 'ignore';

/** Its header, or its number where the header would not tell it from another. */
function nameOf({ columns }: LayoutPreview, field: number): string {
  const { header } = columns[field];
  const isClear = header !== '' && header !== 'none' && columns.findIndex((other) => other.header === header) === field;
  return isClear ? header : String(field + 1);
}

/** The user's own choice shows at once, before the preview has followed it. */
export function chosenUse(layout: LayoutPreview, field: number, { layoutColumns, keep }: ReadOptions): Use {
  const name = nameOf(layout, field);
  const named = layoutColumns?.[layout.id] ?? {};
  const chosen = (Object.keys(named) as Role[]).find((role) => named[role] === name);
  const { role } = layout.columns[field];
  return chosen ?? (role !== null && named[role] === undefined ? role : keep?.includes(name) ? 'keep' : 'ignore');
}

export function withUse(layout: LayoutPreview, field: number, use: Use, options: ReadOptions): ReadOptions {
  const name = nameOf(layout, field);
  const named = { ...options.layoutColumns?.[layout.id] };
  const before = chosenUse(layout, field, options);
  // Naming one coordinate ends the check for swapped ones, so the other must stay where it is shown.
  if (use === 'lat' || use === 'lon') {
    const other = use === 'lat' ? 'lon' : 'lat';
    const at = layout.columns.findIndex(({ role }) => role === other);
    if (at >= 0) named[other] ??= nameOf(layout, at);
    named.position = 'none';
  }
  if (before !== 'keep' && before !== 'ignore') named[before] = 'none';
  if (use !== 'keep' && use !== 'ignore') named[use] = name;
  const keep = [...(options.keep ?? []).filter((kept) => kept !== name), ...(use === 'keep' ? [name] : [])];
  return { ...options, keep, layoutColumns: { ...options.layoutColumns, [layout.id]: named } };
}
