/** The one place that decides who a caller is, and whether they may call a route. */
import type { FastifyRequest } from 'fastify';
import { type Access, type Caller, mayCall } from '../../core/caller.ts';
import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { headerToken, loginCookie, takeAddressToken } from './credentials.ts';
import type { Holder, Keyring } from './keyring.ts';
import { RateLimit } from './rate-limit.ts';
import { isForwarded } from './sites.ts';

declare module 'fastify' {
  interface FastifyRequest {
    /** Undefined on an open route. */
    caller: Caller | undefined;
    /** Of the token that the caller gave or logged in with. */
    tokenId: number | undefined;
  }
}

/** A token may save up the requests of this many seconds. */
const BURST_SECONDS = 30;
const FAILURES_PER_SECOND = 1;
const FAILURE_BURST = 30;
const MANAGER: Caller = { role: 'manage' };

export class Gate {
  readonly keyring: Keyring;
  private readonly needsTokens: boolean;
  private readonly requests: RateLimit<number>;
  private readonly failures = new RateLimit<string>(FAILURES_PER_SECOND, FAILURE_BURST);

  constructor(keyring: Keyring, needsTokens: boolean, requestsPerSecond: number) {
    this.keyring = keyring;
    this.needsTokens = needsTokens;
    this.requests = new RateLimit(requestsPerSecond, requestsPerSecond * BURST_SECONDS);
  }

  isLoginRequired({ headers }: FastifyRequest): boolean {
    return this.needsTokens || isForwarded(headers);
  }

  /** Gives the caller of a route that is not open, or fails with the refusal. */
  async admit(request: FastifyRequest, access: Access): Promise<Caller> {
    const addressToken = takeAddressToken(request);
    if (addressToken !== undefined && access !== 'send') {
      throw new UserError(
        'unauthorized',
        'Only a phone may give its token in the address. Use the Authorization header.',
      );
    }
    const token = addressToken ?? headerToken(request.headers.authorization);
    const holder = token === undefined ? await this.checkLogin(request, access) : await this.check(request, token);
    if (holder === undefined) {
      if (!this.isLoginRequired(request)) return MANAGER;
      throw new UserError('unauthorized', 'Log in, or give a token as "Authorization: Bearer TOKEN".');
    }
    const { caller } = holder;
    if (caller.role === 'manage' || mayCall(caller, access, (request.params as { dataset?: string }).dataset))
      return caller;
    // This says what the caller may do, and so nothing of what else there is.
    const right = caller.role === 'send' ? 'send to' : 'read';
    throw new UserError('forbidden', `This token may only ${right} the dataset ${quoted(caller.dataset)}.`);
  }

  /** Who the caller would be on a route that is not open. */
  async identify(request: FastifyRequest): Promise<Caller | undefined> {
    const token = headerToken(request.headers.authorization);
    if (token !== undefined) return (await this.holderOf(request, token))?.caller;
    return (await this.loggedIn(request))?.caller ?? (this.isLoginRequired(request) ? undefined : MANAGER);
  }

  /** Failures never lock out a good token, since one address may be a whole school. */
  async check(request: FastifyRequest, token: string): Promise<Holder> {
    const holder = await this.holderOf(request, token);
    if (holder !== undefined) return this.counted(request, holder);
    this.failures.spend(request.ip, 'Too many unknown tokens have come from this address.');
    throw new UserError('unauthorized', 'This token is unknown, or was revoked.');
  }

  private async checkLogin(request: FastifyRequest, access: Access): Promise<Holder | undefined> {
    // An image on a neighbouring site would bring the cookie along, so a GET that writes does not heed it.
    if (access === 'send' && request.method === 'GET') return undefined;
    const holder = await this.loggedIn(request);
    return holder && this.counted(request, holder);
  }

  private counted(request: FastifyRequest, holder: Holder): Holder {
    request.tokenId = holder.tokenId;
    this.requests.spend(holder.tokenId, 'This token sends too many requests.');
    return holder;
  }

  private async holderOf(request: FastifyRequest, token: string): Promise<Holder | undefined> {
    const holder = await this.keyring.find(token, () => !this.failures.isSpent(request.ip));
    return holder?.expiresMs === undefined ? holder : undefined;
  }

  /** A stale cookie counts as none: a browser sends it to every port of a host, and so to other servers too. */
  private async loggedIn(request: FastifyRequest): Promise<Holder | undefined> {
    const secret = loginCookie(request);
    const holder =
      secret === undefined ? undefined : await this.keyring.find(secret, () => this.isLoginRequired(request));
    return holder?.expiresMs === undefined ? undefined : holder;
  }
}
