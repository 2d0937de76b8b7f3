import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Browser, Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.ts';

export const HOSTILE_ID = '<img src=x onerror=alert(1)>';

export const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 30_000 });

/** A browser for one file of tests; null where there is none. */
export async function fileBrowser() {
  const browser = await launchChromium();
  afterAll(() => browser?.close());
  return browser;
}

/**
 * Opens the page in a zone far from any dataset's. The test fails if it ends with anything in `problems`: a console
 * error, a dialog, or a request to another host.
 */
export async function openPage(browser: Browser | null, url: string) {
  const viewport = { width: 1100, height: 760 };
  const context = await (browser as Browser).newContext({ timezoneId: 'America/Anchorage', viewport });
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
  onTestFinished(async () => {
    const seen = [...problems];
    await context.close();
    expect(seen).toEqual([]);
  });
  await page.goto(url);
  return { page, problems };
}

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Fails on any serious or critical violation that axe finds in the page as it stands. */
export async function expectAccessible(page: Page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate<import('axe-core').AxeResults>("axe.run({ resultTypes: ['violations'] })");
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 150)).join(' | ')}`)).toEqual(
    [],
  );
}
