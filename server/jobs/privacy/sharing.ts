/** What an export for sharing is asked for with, and what follows from its key. */
import { createHmac } from 'node:crypto';
import type { GridShift } from '../../analysis/privacy/home-circles.ts';
import { UserError } from '../../core/errors.ts';

export const HOME_RADIUS_M = { min: 100, usual: 200, max: 10_000 } as const;
export const MIN_PEOPLE = { min: 2, usual: 5, max: 1_000_000 } as const;

/** Ids are few and easy to guess, so whoever guesses the key has them all. A header must be able to carry it. */
const KEY = /^[ -~]{32,1000}$/;

export interface Sharing {
  readonly key: string;
  /** Nothing within this distance of a home is shared. */
  readonly homeRadiusM: number;
  /** A flow of fewer participants is left out. */
  readonly minPeople: number;
}

export function sharingOf({
  key = '',
  homeRadiusM = HOME_RADIUS_M.usual,
  minPeople = MIN_PEOPLE.usual,
}: Partial<Sharing>): Sharing {
  if (!KEY.test(key.trim())) {
    throw new UserError(
      'usage',
      'The key for sharing must be one line of 32 to 1,000 ASCII characters. "openssl rand -hex 32" makes one.',
    );
  }
  if (!(homeRadiusM >= HOME_RADIUS_M.min && homeRadiusM <= HOME_RADIUS_M.max))
    throw new UserError('usage', `--home-radius must be from ${HOME_RADIUS_M.min} to ${HOME_RADIUS_M.max} metres.`);
  if (!Number.isInteger(minPeople) || minPeople < MIN_PEOPLE.min || minPeople > MIN_PEOPLE.max)
    throw new UserError('usage', `--min-people must be a whole number from ${MIN_PEOPLE.min} to ${MIN_PEOPLE.max}.`);
  return { key: key.trim(), homeRadiusM, minPeople };
}

function keyed(key: string, message: string): Buffer {
  return createHmac('sha256', key).update(message).digest();
}

/** The letter keeps spreadsheets from reading it as a number. Users join exports by this, so it must never change. */
export function pseudonymOf(key: string, participant: string): string {
  return `p${keyed(key, `participant:${participant}`).toString('hex', 0, 8)}`;
}

/** It is the same for all participants, so that those who live together get the same circle. */
export function gridShiftOf(key: string): GridShift {
  const bytes = keyed(key, 'grid');
  return [bytes.readUInt32BE(0) / 2 ** 32, bytes.readUInt32BE(4) / 2 ** 32];
}
