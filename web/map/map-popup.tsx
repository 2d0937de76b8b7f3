import { type MapLibreMap, Popup, type PopupOptions } from 'maplibre-gl';
import { type ComponentChildren, createPortal, type VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { IconButton } from '../ui/icon.tsx';
import { unwrapLon } from './geometry.ts';

const EDGE_MARGIN_PX = 12;
const POPUP_OPTIONS: PopupOptions = {
  anchor: 'bottom',
  closeButton: false,
  closeOnClick: false,
  focusAfterOpen: false,
  maxWidth: 'none',
  offset: 4,
};

interface Props {
  readonly map: MapLibreMap;
  readonly lon: number;
  readonly lat: number;
  /** It follows something that moves by itself, so only its opening may take the camera and the focus. */
  readonly isMoving?: boolean;
  /** For screen readers, such as "Point". */
  readonly label: string;
  readonly title: ComponentChildren;
  /** Buttons beside the one that closes. */
  readonly actions?: ComponentChildren;
  readonly onClose: () => void;
  readonly children: ComponentChildren;
}

/** MapLibre only places the popup. Preact fills it, so that no user's text is ever read as HTML. */
export function MapPopup({ map, lon, lat, isMoving, label, title, actions, onClose, children }: Props): VNode {
  const content = useMemo(() => document.createElement('div'), []);
  const popup = useMemo(() => new Popup(POPUP_OPTIONS), []);
  const dialog = useRef<HTMLDivElement>(null);
  const wasPlaced = useRef(false);

  useLayoutEffect(() => {
    popup.setDOMContent(content).addTo(map);
    return (): void => void popup.remove();
  }, [map, popup, content]);

  useLayoutEffect(() => {
    popup.setLngLat([unwrapLon(lon, map.getCenter().lng), lat]);
    if (isMoving && wasPlaced.current) return;
    wasPlaced.current = true;
    panIntoView(map, popup.getElement());
    if (!content.contains(document.activeElement)) dialog.current?.focus({ preventScroll: true });
  }, [map, popup, content, lon, lat]);

  function close(): void {
    onClose();
    map.getCanvas().focus();
  }

  return createPortal(
    <div
      class="popup"
      role="dialog"
      aria-label={label}
      tabIndex={-1}
      ref={dialog}
      onKeyDown={({ key }): void => {
        if (key === 'Escape') close();
      }}
    >
      <div class="card-title">
        <h3>{title}</h3>
        {actions}
        <IconButton icon="close" label="Close" onClick={close} />
      </div>
      {children}
    </div>,
    content,
  );
}

function panIntoView(map: MapLibreMap, element: HTMLElement): void {
  const frame = map.getContainer().getBoundingClientRect();
  const box = element.getBoundingClientRect();
  const overhangPx = (start: 'left' | 'top', end: 'right' | 'bottom'): number =>
    Math.min(0, box[start] - frame[start] - EDGE_MARGIN_PX) || Math.max(0, box[end] - frame[end] + EDGE_MARGIN_PX);
  map.panBy([overhangPx('left', 'right'), overhangPx('top', 'bottom')], { duration: 200 });
}
