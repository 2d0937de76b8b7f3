/** Bundling drops the licence files of the packages that it takes in, so they are gathered here. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Metafile } from 'esbuild';
import { packagePath } from '../server/core/paths.ts';

/** Parts of these are in `dist/` without passing through esbuild: the land, and the kernels' standard library. */
const OTHER_SOURCES = ['world-atlas', 'assemblyscript'];
/** These come with their own dependencies bundled already. */
const BUNDLES = ['maplibre-gl'];
const RULE = '-'.repeat(80);

const INTRODUCTION = `modetrail's built files include parts of the packages below.

The land of the map's backdrop is from Natural Earth, and in the public domain.
The time zones of @photostructure/tz-lookup are derived from timezone-boundary-builder, whose data is
© OpenStreetMap contributors, under the Open Database License: https://opendatacommons.org/licenses/odbl/
The shipped models have their own notices, in models/NOTICE.md.`;

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
  readonly dependencies?: Readonly<Record<string, string>>;
}

function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

function packagesIn({ outputs }: Metafile): string[] {
  return Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs).filter(([, { bytesInOutput }]) => bytesInOutput > 0))
    .flatMap(([path]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [])
    .map((folder) => resolve(packagePath(), folder));
}

function withDependencies(folder: string): string[] {
  const folders = Object.keys(manifestOf(folder).dependencies ?? {})
    .filter((name) => !name.startsWith('@types/'))
    .flatMap(
      (name) => [folder, packagePath()].map((parent) => join(parent, 'node_modules', name)).find(existsSync) ?? [],
    );
  return [folder, ...folders.flatMap(withDependencies)];
}

function licenceOf(folder: string): string {
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8').replaceAll('\r', '').trim();
  const names = readdirSync(folder).sort();
  const files = names.filter((name) => /^(licen[cs]e|copying|notice)/i.test(name));
  if (files.length > 0) return files.map(read).join('\n\n');
  const readme = names.filter((name) => /^readme/i.test(name)).map(read);
  const section = /^#* *licen[cs]e\b.*\n([\s\S]*copyright[\s\S]*)/im.exec(readme.join('\n'))?.[1];
  if (section !== undefined) return section.trim();
  const { name, license, author = 'its authors' } = manifestOf(folder);
  if (license === undefined) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  return `${license} licence, by ${typeof author === 'string' ? author : author.name}. The package has no licence file.`;
}

export function writeNotices(path: string, bundles: readonly Metafile[]): void {
  const folderOf = (name: string): string => packagePath('node_modules', name);
  const folders = new Set([
    ...bundles.flatMap(packagesIn),
    ...BUNDLES.map(folderOf).flatMap(withDependencies),
    ...OTHER_SOURCES.map(folderOf),
  ]);
  const packagesByLicence = new Map<string, Set<string>>();
  for (const folder of folders) {
    const { name, version } = manifestOf(folder);
    const licence = licenceOf(folder);
    packagesByLicence.set(licence, (packagesByLicence.get(licence) ?? new Set()).add(`${name} ${version}`));
  }
  const sections = [...packagesByLicence].map(([licence, names]) => `${[...names].sort().join('\n')}\n\n${licence}`);
  writeFileSync(path, `${[INTRODUCTION, ...sections.sort()].join(`\n\n${RULE}\n`)}\n`);
}
