import { z } from 'zod';
import { TOKEN_ROLES } from '../../core/caller.ts';
import { type Answer, text, total } from './common.ts';

export const caller = z.discriminatedUnion('role', [
  z.object({ role: z.literal('manage') }),
  z.object({ role: z.literal('read'), dataset: z.string() }),
  z.object({ role: z.literal('send'), dataset: z.string(), participant: z.string() }),
]);
export type Caller = Answer<typeof caller>;

export const session = z.object({
  isLoginRequired: z.boolean(),
  caller: caller.nullable().describe('Null until there is a good token or login.'),
});
export type Session = Answer<typeof session>;

const name = text.max(200).optional().describe('Whom or what it is for.');

export const tokenRequest = z.discriminatedUnion('role', [
  z.strictObject({ role: z.literal('manage'), name }),
  z.strictObject({ role: z.literal('read'), dataset: text, name }),
  z.strictObject({
    role: z.literal('send'),
    dataset: text,
    participants: z.array(text).min(1).max(10_000).describe('Each gets a token.'),
    name,
  }),
]);
export type TokenRequest = Answer<typeof tokenRequest>;

const token = z.object({
  id: z.int(),
  role: z.enum(TOKEN_ROLES),
  dataset: z.string().nullable(),
  participant: z.string().nullable(),
  name: z.string(),
  createdAtMs: z.number(),
});

export const tokenList = z.object({ tokens: z.array(token), total });

export const newTokens = z.object({
  tokens: z.array(token.extend({ token: z.string().describe('The secret. It is never shown again.') })),
});
export type NewTokens = Answer<typeof newTokens>;

export const health = z.object({ status: z.literal('ok') });
