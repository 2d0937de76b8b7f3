import type { ErrorEvent, MapLibreMap } from 'maplibre-gl';
import { useEffect, useState } from 'preact/hooks';
import { useRequest } from '../state/use-request.ts';
import { addBasemap, type BasemapStyle, isBasemapSource, loadChoice, loadStyle, removeBasemap } from './basemap.ts';

const HIDDEN_KEY = 'modetrail.basemap-hidden';

export interface BasemapState {
  /** Null where the server has no basemap. Else the other hosts that it asks. */
  readonly providers: readonly string[] | null;
  readonly isWanted: boolean;
  readonly isUnreachable: boolean;
  readonly shown: BasemapStyle | null;
  toggle(): void;
}

/** The backdrop is always there, so nothing waits for a provider. The basemap covers it once that has answered. */
export function useBasemap(map: MapLibreMap): BasemapState {
  const [isWanted, setWanted] = useState(() => localStorage.getItem(HIDDEN_KEY) === null);
  const [isUnreachable, setUnreachable] = useState(false);
  const choice = useRequest(loadChoice, []).value;
  const offered = choice?.kind === 'none' ? null : choice;
  const style = useRequest(
    async (signal) => (offered && isWanted ? loadStyle(offered, signal) : null),
    [offered, isWanted],
  );
  const shown = isWanted && !isUnreachable ? style.value : null;

  useEffect(() => {
    if (shown === null) return undefined;
    const subscription = map.on('error', ({ error, sourceId }: ErrorEvent & { sourceId?: string }) => {
      if (!isBasemapSource(sourceId)) console.error(error);
      // No status: the network has gone, as against one tile that is missing.
      else if (!(error as { status?: number }).status) setUnreachable(true);
    });
    addBasemap(map, shown);
    return (): void => {
      subscription.unsubscribe();
      if (map.getCanvas().isConnected) removeBasemap(map, shown);
    };
  }, [map, shown]);

  return {
    providers: offered?.providers ?? null,
    isWanted,
    isUnreachable: isWanted && (isUnreachable || style.error !== null),
    shown,
    toggle(): void {
      if (isWanted) localStorage.setItem(HIDDEN_KEY, 'yes');
      else localStorage.removeItem(HIDDEN_KEY);
      setWanted(!isWanted);
      setUnreachable(false);
    },
  };
}
