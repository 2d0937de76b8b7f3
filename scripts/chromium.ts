import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const INSTALL_LIMIT_MS = 90_000;
const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--no-pings',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
  // WebGL in software, for machines with no graphics card.
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

function installedBrowsers(): string[] {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFilesX86 } = process.env;
  const windowsRoots = [PROGRAMFILES, programFilesX86, LOCALAPPDATA].filter((root) => root !== undefined);
  return [
    ...PATH.split(delimiter).flatMap((folder) => COMMANDS.map((command) => join(folder, command))),
    '/opt/google/chrome/chrome',
    '/opt/microsoft/msedge/msedge',
    ...['Google Chrome', 'Chromium', 'Microsoft Edge'].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...windowsRoots.flatMap((root) => [
      join(root, 'Google/Chrome/Application/chrome.exe'),
      join(root, 'Microsoft/Edge/Application/msedge.exe'),
    ]),
    chromium.executablePath(),
  ].filter((path) => existsSync(path));
}

/** With no path, Playwright uses the headless shell in its own cache. */
function launch(executablePath?: string): Promise<Browser> {
  return chromium.launch({ executablePath, args: FLAGS, timeout: 30_000 });
}

function installHeadlessShell(): void {
  const cli = join(dirname(createRequire(import.meta.url).resolve('playwright-core/package.json')), 'cli.js');
  spawnSync(process.execPath, [cli, 'install', 'chromium-headless-shell'], {
    stdio: 'ignore',
    timeout: INSTALL_LIMIT_MS,
  });
}

/** Null where no Chromium starts and none can be installed. Under CI that is an error instead. */
export async function launchChromium(): Promise<Browser | null> {
  const { CHROMIUM_PATH, CI } = process.env;
  if (CHROMIUM_PATH) return launch(CHROMIUM_PATH);

  // A file may exist and still not start, as Ubuntu's stub for its snap does.
  for (const path of [...installedBrowsers(), undefined]) {
    const browser = await launch(path).catch(() => null);
    if (browser) return browser;
  }

  installHeadlessShell();
  return launch().catch((cause: unknown) => {
    const reason = 'No Chromium would start, and none could be installed. Set CHROMIUM_PATH to Chrome or Edge.';
    if (CI) throw new Error(reason, { cause });
    process.stderr.write(`Skipping the browser tests. ${reason}\n`);
    return null;
  });
}
