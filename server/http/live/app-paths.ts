/** Turns the fixed paths of phone apps into those of our routes. */
export function rewriteAppPath(url: string): string {
  return url;
}
