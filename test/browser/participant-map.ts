import type { MapLibreMap } from 'maplibre-gl';
import type { Page } from 'playwright-core';

type MapElement = HTMLElement & { map?: MapLibreMap };

/** What MapLibre has really drawn: the numbers of the rules' points, and the colours of the lines. */
export function drawn(page: Page) {
  return page.locator('.map').evaluate(({ map }: MapElement) => {
    if (!map?.getLayer('judged')) return null;
    const properties = (layer: string) => map.queryRenderedFeatures({ layers: [layer] }).map((one) => one.properties);
    // A point near the edge of a tile is reported once for each tile.
    const count = (layer: string, colour?: string) =>
      new Set(properties(layer).flatMap((one) => (colour && one.colour !== colour ? [] : [one.index ?? one.id]))).size;
    return {
      walking: count('judged', 'walking'),
      transit: count('judged', 'transit'),
      activityPoints: count('activity-points'),
      stays: count('stays'),
      lines: [...new Set(properties('lines').map(({ colour }) => colour))].sort(),
    };
  });
}

/** Where on the page the map shows the position in a row of the sensor layout. */
export function pixelOf(page: Page, row: string) {
  const [lat, lon] = row.split(',').slice(2).map(Number);
  return page.locator('.map').evaluate(
    (element: MapElement, position) => {
      const { left, top } = element.getBoundingClientRect();
      const { x, y } = (element.map as MapLibreMap).project(position);
      return { x: left + x, y: top + y };
    },
    [lon, lat] as [number, number],
  );
}

/** How far the timeline's marker on the map is from a row's position. */
export async function markerOffsetPx(page: Page, row: string) {
  const [box, { x, y }] = [await page.locator('.cursor-marker').boundingBox(), await pixelOf(page, row)];
  return box ? Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y) : Number.POSITIVE_INFINITY;
}
