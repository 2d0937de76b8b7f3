/** The memory of process trees, from Linux's /proc. */
import { readdirSync, readFileSync } from 'node:fs';

function readProc(pid: number | string, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    // It ended meanwhile.
    return '';
  }
}

function withDescendants(root: number): number[] {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => ({ pid: Number(pid), parent: Number(/\) \S (\d+)/.exec(readProc(pid, 'stat'))?.[1]) }));
  const tree = [root];
  for (const member of tree) tree.push(...parents.filter(({ parent }) => parent === member).map(({ pid }) => pid));
  return tree;
}

/**
 * The proportional set sizes of a process and all its descendants, which count shared pages once. That takes in the
 * Postgres that a command starts, and Spark's JVM.
 */
export function treeMemoryBytes(root: number): number {
  return withDescendants(root).reduce(
    (sum, pid) => sum + 1024 * Number(/^Pss: +(\d+)/m.exec(readProc(pid, 'smaps_rollup'))?.[1] ?? 0),
    0,
  );
}
