import { readFile } from 'node:fs/promises';
import type { MapLibreMap } from 'maplibre-gl';
import type { Browser, Page } from 'playwright-core';

type MapElement = HTMLElement & { map?: MapLibreMap };

/** Opens the page in a zone far from any dataset's. `problems` collects errors and requests to other hosts. */
export async function openPage(browser: Browser, url: string): Promise<{ page: Page; problems: string[] }> {
  const context = await browser.newContext({ timezoneId: 'America/Anchorage', viewport: { width: 1100, height: 760 } });
  const page = await context.newPage();
  const problems: string[] = [];
  context.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) problems.push(`request to ${request.url()}`);
  });
  page.on('console', (message) => {
    if (message.type() === 'error') problems.push(message.text());
  });
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => {
    problems.push(`dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  await page.goto(url);
  return { page, problems };
}

export async function chooseFile(page: Page, name: string, text: string): Promise<void> {
  await page.getByLabel('Upload CSV').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
}

export async function dropFile(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent('main', 'dragenter', { dataTransfer });
  await page.getByText('Drop a CSV to upload it').waitFor();
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

/** How many points MapLibre has really drawn, and whether it has drawn a line. */
export function drawn(page: Page) {
  return page.locator('.map').evaluate(({ map }: MapElement) => {
    const features = (layer: string) => map?.queryRenderedFeatures({ layers: [layer] }) ?? [];
    // A point near the edge of a tile is reported once for each tile.
    const count = (layer: string, mode?: string) =>
      new Set(
        features(layer)
          .filter(({ properties }) => mode === undefined || properties.mode === mode)
          .map(({ properties }) => properties.index),
      ).size;
    if (!map?.getLayer('points')) return null;
    return {
      walking: count('points', 'walking'),
      transit: count('points', 'transit'),
      activityPoints: count('activity-points'),
      track: features('track').length > 0,
    };
  });
}

export async function clickPosition(page: Page, lon: number, lat: number): Promise<void> {
  const container = page.locator('.map');
  const position = await container.evaluate(
    ({ map }: MapElement, lonLat) => {
      const point = map?.project(lonLat);
      return point && { x: point.x, y: point.y };
    },
    [lon, lat] as [number, number],
  );
  await container.click({ position });
}

export async function download(page: Page, scope: string): Promise<string> {
  await page.getByRole('button', { name: 'Download CSV' }).click();
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name: scope }).click()]);
  return readFile(await file.path(), 'utf8');
}
