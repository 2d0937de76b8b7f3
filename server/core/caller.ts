/** Whom a request comes from. On loopback with no login, everyone manages. */
export type Caller =
  | { readonly role: 'manage' }
  | { readonly role: 'read'; readonly dataset: string }
  | { readonly role: 'send'; readonly dataset: string; readonly participant: string };

export const TOKEN_ROLES = ['manage', 'read', 'send'] as const;

/** The role that may call a route, besides `manage`. `read` and `send` hold for the one dataset in its path. */
export type Access = 'open' | Caller['role'];

/** `dataset` is undefined for a route that is about no one dataset. */
export function mayCall(caller: Caller | undefined, access: Access, dataset: string | undefined): boolean {
  if (access === 'open' || caller?.role === 'manage') return true;
  return caller?.role === access && (dataset === undefined || dataset === caller.dataset);
}
