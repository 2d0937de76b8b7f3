export interface GraphNode<Self> {
  /** The node's index in its graph. */
  readonly id: number;
  readonly neighbours: Self[];
}

export function connect<Node extends GraphNode<Node>>(first: Node, second: Node): void {
  first.neighbours.push(second);
  second.neighbours.push(first);
}

const UNREACHED = 0xffff;

/**
 * Quickest paths in an undirected graph of under 65,535 nodes. Trips end at a few hundred shared places, so one
 * search is kept per destination and every later path to it is a look-up.
 */
export class Router<Node extends GraphNode<Node>> {
  private readonly nextHopsByDestination = new Map<Node, Uint16Array>();
  private readonly nodes: readonly Node[];
  private readonly costsS: readonly (readonly number[])[];

  constructor(nodes: readonly Node[], costS: (from: Node, to: Node) => number) {
    this.nodes = nodes;
    this.costsS = nodes.map((from) => from.neighbours.map((to) => Math.max(1, Math.round(costS(from, to)))));
  }

  reaches(from: Node, to: Node): boolean {
    return this.nextHops(to)[from.id] !== UNREACHED;
  }

  /** Includes both ends. */
  path(from: Node, to: Node): Node[] {
    const nextHops = this.nextHops(to);
    const path = [from];
    for (let id = from.id; id !== to.id; id = nextHops[id]) path.push(this.nodes[nextHops[id]]);
    return path;
  }

  /** Dijkstra's search, with one bucket per whole second in place of a heap. */
  private nextHops(destination: Node): Uint16Array {
    const known = this.nextHopsByDestination.get(destination);
    if (known) return known;
    const nextHops = new Uint16Array(this.nodes.length).fill(UNREACHED);
    const bestS = new Int32Array(this.nodes.length).fill(2 ** 30);
    const buckets: Node[][] = [[destination]];
    bestS[destination.id] = 0;
    nextHops[destination.id] = destination.id;
    for (let seconds = 0; seconds < buckets.length; seconds++) {
      for (const node of buckets[seconds] ?? []) {
        if (bestS[node.id] < seconds) continue;
        for (let i = 0; i < node.neighbours.length; i++) {
          const neighbour = node.neighbours[i];
          const arrivalS = seconds + this.costsS[node.id][i];
          if (arrivalS >= bestS[neighbour.id]) continue;
          bestS[neighbour.id] = arrivalS;
          nextHops[neighbour.id] = node.id;
          buckets[arrivalS] ??= [];
          buckets[arrivalS].push(neighbour);
        }
      }
    }
    this.nextHopsByDestination.set(destination, nextHops);
    return nextHops;
  }
}
