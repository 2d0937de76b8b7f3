/** The places in a request where a secret may be. */
import type { FastifyReply, FastifyRequest } from 'fastify';

const LOGIN_COOKIE = 'modetrail_session';

const TOKEN_PREFIX = /^\/token\/([^/?]*)\/*/;
const COOKIE_VALUE = new RegExp(`(?:^|;)\\s*${LOGIN_COOKIE}=(\\w+)`);

/** `/token/{token}/...` is for apps that can be given nothing but a base URL. */
export function withoutTokenPrefix(url: string): string {
  return url.replace(TOKEN_PREFIX, '/');
}

/** From the path's prefix or `?token=`. The latter is taken out of the query, so that no route sees it. */
export function takeAddressToken(request: FastifyRequest): string | undefined {
  const query = request.query as { token?: string | string[] };
  const { token } = query;
  if (token !== undefined) delete query.token;
  return TOKEN_PREFIX.exec(request.originalUrl)?.[1] ?? token?.toString();
}

/** A bearer token, or the password of Basic. An app that was given no password may still send a user's name. */
export function headerToken(authorization: string | undefined): string | undefined {
  if (!authorization) return undefined;
  const [, scheme = '', value = ''] = /^(\S+) *(.*)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() !== 'basic') return scheme.toLowerCase() === 'bearer' ? value : '';
  const pair = Buffer.from(value, 'base64').toString();
  return pair.slice(pair.lastIndexOf(':') + 1) || undefined;
}

export function loginCookie({ headers }: FastifyRequest): string | undefined {
  return COOKIE_VALUE.exec(headers.cookie ?? '')?.[1];
}

/** A lifetime of 0 removes it. */
export function setLoginCookie(reply: FastifyReply, secret: string, seconds: number): void {
  const { protocol, headers } = reply.request;
  // The page's own origin tells of TLS even where a proxy does not.
  const secure = protocol === 'https' || headers.origin?.startsWith('https:') ? '; Secure' : '';
  reply.header(
    'set-cookie',
    `${LOGIN_COOKIE}=${secret}; Max-Age=${seconds}; Path=/; HttpOnly; SameSite=Strict${secure}`,
  );
}
