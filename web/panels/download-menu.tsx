import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { exportUrl } from '../api/client.ts';
import { formatDay } from '../format.ts';
import type { Selection } from '../types.ts';
import { Icon } from './icon.tsx';

/** Plain links, so that the browser streams a download of any size to disk. */
export function DownloadMenu({ selection }: { selection: Selection }): VNode {
  const menu = useRef<HTMLDivElement>(null);
  const { participant, day, table } = selection;

  function link(label: string, detail: string, scope: Partial<Selection>): VNode {
    return (
      <a href={exportUrl({ ...selection, ...scope })} download onClick={(): void => menu.current?.hidePopover()}>
        {label} <small class="muted">{detail}</small>
      </a>
    );
  }

  return (
    <div class="download">
      <button type="button" class="button" popovertarget="download-menu" aria-label="Download CSV">
        <Icon name="download" />
        <span>Download CSV</span>
      </button>
      <div id="download-menu" class="card menu" popover="auto" ref={menu}>
        <p class="muted">The {table} table for</p>
        {participant !== null && day !== null && link('This day', `${participant}, ${formatDay(day)}`, {})}
        {participant !== null && link('This participant', `${participant}, all days`, { day: null })}
        {link('The whole dataset', selection.dataset, { participant: null, day: null })}
      </div>
    </div>
  );
}
