import { type Command, Option } from 'commander';
import { canAnyoneLogIn } from '../../jobs/tokens.ts';
import { untilInterrupted, withContext } from '../command-context.ts';
import { wholeNumber } from '../options.ts';

interface ServeFlags {
  readonly port: number;
  readonly host: string;
  readonly basemap: string;
  readonly demo?: boolean;
  readonly requireToken?: boolean;
}

const DEFAULT_PORT = 4326;

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .summary('show the map in a browser')
    .description('Serve the map and its API until Ctrl-C, and print their address.')
    .option('--port <number>', 'the port; 0 picks a free one', wholeNumber(0, 65_535), DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--require-token', 'ask for a token on loopback too, as behind a reverse proxy')
    .addOption(
      new Option(
        '--basemap <map>',
        "streets, which shows its provider the area viewed; none; a .pmtiles file; or a style's URL or .json file",
      )
        .default('streets')
        .env('MODETRAIL_BASEMAP'),
    )
    .option('--demo', 'if there is no dataset yet, load a synthetic cohort as "demo"')
    .action(({ port, host, demo, ...flags }: ServeFlags) =>
      withContext(async (context) => {
        // Loaded only here: the other commands should not wait for the web framework.
        const [{ startWebServer }, { isLoopback }, { loadDemo }, { openBasemap }] = await Promise.all([
          import('../../http/server.ts'),
          import('../../http/access/sites.ts'),
          import('../../jobs/demo.ts'),
          import('../../http/basemap/open-basemap.ts'),
          context.services.database(),
        ]);
        const basemap = await openBasemap(flags.basemap, (message) => context.say([message]));
        if (demo && (await loadDemo(context)))
          context.say(['Loaded a synthetic cohort of Singapore students as "demo".']);
        const server = await startWebServer(context.services, host, port, {
          basemap,
          requireToken: flags.requireToken,
        });
        if ((flags.requireToken || !isLoopback(host)) && !(await canAnyoneLogIn(context)))
          context.say(['Nobody can log in yet. Make a token with "modetrail tokens create --role manage".']);
        context.print([`The map is at ${server.url}`]);
        await untilInterrupted(context);
        await server.close();
      }),
    );
}
