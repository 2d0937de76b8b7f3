import { z } from 'zod';
import { UserError } from '../../core/errors.ts';
import {
  createTokens,
  LOGIN_SECONDS,
  listTokens,
  logIn,
  logOut,
  revokeTokens,
  type TokenRecord,
} from '../../jobs/tokens.ts';
import { loginCookie, setLoginCookie } from '../access/credentials.ts';
import { type Route, route } from '../route.ts';
import {
  type Caller,
  health,
  newTokens,
  session,
  type TokenRequest,
  tokenList,
  tokenRequest,
} from '../schemas/access.ts';
import { nothing, paging, serialId, text } from '../schemas/common.ts';

function present<Record extends TokenRecord>(record: Record): Record & { createdAtMs: number } {
  return { ...record, createdAtMs: record.createdAt.getTime() };
}

function callersOf(request: TokenRequest): Caller[] {
  if (request.role === 'manage') return [{ role: 'manage' }];
  const { dataset } = request;
  if (request.role === 'read') return [{ role: 'read', dataset }];
  return request.participants.map((participant) => ({ role: 'send', dataset, participant }));
}

export const ACCESS_ROUTES: readonly Route[] = [
  route({
    id: 'getSession',
    method: 'GET',
    path: '/session',
    summary: 'Read whether a login is needed, and who the caller is',
    access: 'open',
    response: session,
    handle: async (_, { gate, request }) => ({
      isLoginRequired: gate.isLoginRequired(request),
      caller: (await gate.identify(request)) ?? null,
    }),
  }),
  route({
    id: 'logIn',
    method: 'POST',
    path: '/session',
    summary: 'Exchange a token for the cookie of a login',
    access: 'open',
    body: z.strictObject({ token: text }),
    maxBodyBytes: 4096,
    response: session,
    async handle(context, { body, gate, request, reply }) {
      const { tokenId, caller } = await gate.check(request, body.token.trim());
      if (caller.role === 'send')
        throw new UserError('forbidden', "This is a phone's token. It can send, but not log in.");
      setLoginCookie(reply, await logIn(context, tokenId), LOGIN_SECONDS);
      gate.keyring.expire();
      return { isLoginRequired: gate.isLoginRequired(request), caller };
    },
  }),
  route({
    id: 'logOut',
    method: 'DELETE',
    path: '/session',
    summary: 'End the login of the cookie',
    access: 'open',
    response: nothing,
    async handle(context, { gate, request, reply }) {
      const secret = loginCookie(request);
      if (secret !== undefined && (await gate.keyring.find(secret, () => true))) {
        await logOut(context, secret);
        gate.keyring.expire();
      }
      setLoginCookie(reply, '', 0);
      return {};
    },
  }),
  route({
    id: 'listTokens',
    method: 'GET',
    path: '/tokens',
    summary: 'List tokens in order of id, without their secrets',
    access: 'manage',
    query: paging.extend({ dataset: text.optional().describe('Only those of this dataset.') }),
    response: tokenList,
    async handle(context, { query }) {
      const { tokens, total } = await listTokens(context, query);
      return { tokens: tokens.map(present), total };
    },
  }),
  route({
    id: 'createTokens',
    method: 'POST',
    path: '/tokens',
    summary: 'Make a token, or one for each of many participants',
    access: 'manage',
    body: tokenRequest,
    status: 201,
    response: newTokens,
    async handle(context, { body, gate }) {
      const tokens = await createTokens(context, callersOf(body), body.name);
      gate.keyring.expire();
      return { tokens: tokens.map(present) };
    },
  }),
  route({
    id: 'revokeToken',
    method: 'DELETE',
    path: '/tokens/{id}',
    summary: 'Revoke a token, and end its logins',
    access: 'manage',
    params: z.object({ id: serialId }),
    response: nothing,
    async handle(context, { params, gate }) {
      await revokeTokens(context, [params.id]);
      gate.keyring.expire();
      return {};
    },
  }),
  route({
    id: 'getHealth',
    method: 'GET',
    path: '/health',
    summary: 'Check that the server is alive',
    access: 'open',
    response: health,
    handle: async () => ({ status: 'ok' as const }),
  }),
  route({
    id: 'getReadiness',
    method: 'GET',
    path: '/health/ready',
    summary: 'Check that the database answers; status 503 if it does not',
    access: 'open',
    response: health,
    handle: (_, { gate }) => gate.keyring.look().then(() => ({ status: 'ok' as const })),
  }),
];
