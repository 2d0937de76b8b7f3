import { causeOf, UserError } from '../../core/errors.ts';
import { type Basemap, NO_BASEMAP } from './basemap.ts';
import { openStyle } from './style.ts';
import { openTileFile } from './tile-file.ts';

const STREETS_ORIGIN = 'https://tiles.openfreemap.org';

/** A style that cannot be fetched gives way to no basemap, so that the server also starts with no internet. */
export async function openBasemap(setting: string, warn: (message: string) => void): Promise<Basemap> {
  if (setting === 'none') return NO_BASEMAP;
  if (setting === 'streets')
    return { choice: { kind: 'streets', providers: [STREETS_ORIGIN], url: `${STREETS_ORIGIN}/planet` } };
  const isOnline = /^https?:\/\//.test(setting);
  if (!isOnline && !/\.(pmtiles|json)$/i.test(setting)) {
    throw new UserError(
      'usage',
      '--basemap must be streets, none, a .pmtiles file, or the URL or .json file of a style.',
    );
  }
  try {
    return await (isOnline || /\.json$/i.test(setting) ? openStyle(setting) : openTileFile(setting));
  } catch (error) {
    // The query of a URL may hold a key.
    const message = `Cannot use the basemap ${setting.split('?')[0]}: ${causeOf((error as Error).cause ?? error)}.`;
    if (!isOnline) throw new UserError('bad-input', message);
    warn(`${message} The map shows its plain backdrop.`);
    return NO_BASEMAP;
  }
}
