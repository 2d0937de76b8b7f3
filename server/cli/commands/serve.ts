import { isIP } from 'node:net';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { LOG_LEVELS, Log, type LogLevel } from '../../core/log.ts';
import { DEFAULT_MAX_UPLOAD_MB, DEFAULT_REQUESTS_PER_SECOND } from '../../http/access/settings.ts';
import { type Exposure, isLoopback, needsTokens } from '../../http/access/sites.ts';
import { canAnyoneLogIn } from '../../jobs/tokens.ts';
import { type CommandContext, untilInterrupted, withContext } from '../command-context.ts';
import { wholeNumber } from '../options.ts';

interface ServeFlags extends Exposure {
  readonly port: number;
  readonly host: string;
  readonly basemap: string;
  readonly demo?: boolean;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly rateLimit: number;
  readonly maxUpload: number;
  readonly logLevel: LogLevel;
}

const DEFAULT_PORT = 4326;

function parseProxies(text: string): string {
  const isRange = (part: string): boolean => {
    const [, address = '', bits = '1'] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(part.trim()) ?? [];
    return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
  };
  if (text.split(',').every(isRange)) return text;
  throw new InvalidArgumentError('It must be IP addresses or ranges, as in 127.0.0.1 or 10.0.0.0/8,::1.');
}

async function serve(context: CommandContext, flags: ServeFlags): Promise<void> {
  const { host, port, requireToken, trustProxy } = flags;
  // Loaded only here: the other commands should not wait for TLS or the web framework.
  const tls = await (await import('../../http/access/tls.ts')).readTls(flags.tlsCert, flags.tlsKey);
  const [{ startWebServer }, { loadDemo }, { openBasemap }] = await Promise.all([
    import('../../http/server.ts'),
    import('../../jobs/demo.ts'),
    import('../../http/basemap/open-basemap.ts'),
    context.services.database(),
  ]);
  const basemap = await openBasemap(flags.basemap, (message) => context.say([message]));
  if (flags.demo && (await loadDemo(context)))
    context.say(['Loaded a synthetic cohort of Singapore students as "demo".']);
  if (needsTokens(host, flags) && !(await canAnyoneLogIn(context))) {
    context.say(['Nobody can log in yet. Make a token with "modetrail tokens create --role manage".']);
  }
  if (!isLoopback(host) && tls === undefined && trustProxy === undefined) {
    context.say(['Warning: tokens and tracks will cross the network unencrypted. Use --tls-cert, or a reverse proxy.']);
  }
  const server = await startWebServer(context.services, host, port, {
    basemap,
    requireToken,
    trustProxy,
    tls,
    log: new Log(flags.logLevel),
    requestsPerSecond: flags.rateLimit,
    maxUploadBytes: flags.maxUpload * 1e6,
  });
  context.print([`The map is at ${server.url}`]);
  await untilInterrupted(context);
  await server.close();
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .summary('serve the web app, the API and live phones')
    .description('Serve the web app and its API until Ctrl-C, and print their address.')
    .option('--port <number>', 'the port; 0 picks a free one', wholeNumber(0, 65_535), DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on; any but loopback asks for tokens', '127.0.0.1')
    .addOption(
      new Option(
        '--basemap <map>',
        "streets, which shows its provider the area viewed; none; a .pmtiles file; or a style's URL or .json file",
      )
        .default('streets')
        .env('MODETRAIL_BASEMAP'),
    )
    .option('--demo', 'if there is no dataset yet, load a synthetic cohort as "demo"')
    .optionsGroup('Deploying:')
    .option('--require-token', 'ask for tokens on loopback too')
    .option(
      '--trust-proxy <addresses>',
      'believe the forwarding headers of these proxies, and ask for tokens',
      parseProxies,
    )
    .option('--tls-cert <file>', 'serve HTTPS with this certificate chain, as PEM')
    .option('--tls-key <file>', "the certificate's private key, as PEM")
    .option(
      '--rate-limit <number>',
      'requests a second for each token, on average',
      wholeNumber(1, 1e6),
      DEFAULT_REQUESTS_PER_SECOND,
    )
    .option(
      '--max-upload <MB>',
      'the largest file to upload, a backup included',
      wholeNumber(1, 1e9),
      DEFAULT_MAX_UPLOAD_MB,
    )
    .addOption(
      new Option('--log-level <level>', 'warn logs refusals too, and info every request')
        .choices(LOG_LEVELS)
        .default('warn'),
    )
    .action((flags: ServeFlags) => withContext((context) => serve(context, flags)));
}
