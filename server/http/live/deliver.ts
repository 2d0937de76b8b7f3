import type { FastifyRequest } from 'fastify';
import { UserError } from '../../core/errors.ts';
import { isEmpty, type Message } from '../../formats/live/message.ts';
import type { Protocol } from '../../formats/live/protocols.ts';
import { isAbsent, nameOf } from '../../formats/live/values.ts';
import type { Call } from '../route.ts';

type Sending = Pick<Call<{ dataset: string }, unknown, unknown>, 'params' | 'caller' | 'live'>;

/** A token to send settles whose data it is, since phones report ids of their own. Otherwise the first id counts. */
function participantOf({ caller }: Sending, ids: readonly unknown[]): string {
  if (caller?.role === 'send') return caller.participant;
  const participant = nameOf(
    ids.find((id) => !isAbsent(id)),
    "participant's id",
  );
  if (participant !== '') return participant;
  throw new UserError('usage', 'The request names no participant. Add ?participant=ID, or use a token to send.');
}

/** Stores a message, and says whose it became. */
export async function deliver(
  call: Sending,
  protocol: Protocol,
  ids: readonly unknown[],
  message: Message,
): Promise<string> {
  const participant = participantOf(call, ids);
  if (!isEmpty(message)) await call.live.receive({ dataset: call.params.dataset, participant, protocol, message });
  return participant;
}

export function basicUserOf({ headers }: FastifyRequest): string | undefined {
  const encoded = /^Basic +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const [user, password] = Buffer.from(encoded ?? '', 'base64')
    .toString()
    .split(':');
  // A name that stands alone may be a token.
  return password === undefined ? undefined : user;
}

/** Apple's networking library names itself in each request. */
export function isFromIos({ headers }: FastifyRequest): boolean {
  return /\b(CFNetwork|Darwin)\//.test(headers['user-agent'] ?? '');
}
