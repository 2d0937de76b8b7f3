/** Where a request comes from: this machine, a proxy, our own page, or another website in the user's browser. */
import type { IncomingHttpHeaders } from 'node:http';

const PROXY_HEADERS = [
  'forwarded',
  'via',
  'x-forwarded-for',
  'x-forwarded-host',
  'x-forwarded-port',
  'x-forwarded-proto',
  'x-forwarded-server',
  'x-real-ip',
  'cf-connecting-ip',
  'true-client-ip',
];

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.(25[0-5]|2[0-4]\d|1?\d?\d)){3}|\[?::1\]?)$/i.test(host);
}

export interface Exposure {
  /** Asks for a token on loopback too. */
  readonly requireToken?: boolean;
  /** The addresses of the reverse proxies whose forwarding headers are believed. */
  readonly trustProxy?: string;
}

/** Whether every request to a server that listens on `host` needs a token. */
export function needsTokens(host: string, { requireToken, trustProxy }: Exposure): boolean {
  return requireToken === true || trustProxy !== undefined || !isLoopback(host);
}

/** Such a request comes over loopback, but from anywhere. */
export function isForwarded(headers: IncomingHttpHeaders): boolean {
  return PROXY_HEADERS.some((name) => headers[name] !== undefined);
}

/** A browser sends no `Origin` with an image or a link, and `Sec-Fetch-Site` only to loopback or over TLS. */
export function isFromOtherSite(headers: IncomingHttpHeaders, host: string): boolean {
  const site = headers['sec-fetch-site'];
  // What a website has the browser fetch ahead can come marked as if the user had typed it.
  if (site === 'none') return headers['sec-purpose'] !== undefined;
  if (site !== undefined) return site !== 'same-origin';
  const source = headers.origin ?? headers.referer;
  return source !== undefined && !(URL.canParse(source) && new URL(source).host === host.toLowerCase());
}
