/** Whom a request comes from. On loopback with no login, everyone manages. */
export type Caller =
  | { readonly role: 'manage' }
  | { readonly role: 'read'; readonly dataset: string }
  | { readonly role: 'send'; readonly dataset: string; readonly participant: string };
