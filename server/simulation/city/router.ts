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
const END_OF_LIST = -1;
const LONGEST_PATH_S = 10_000;

/**
 * Quickest paths in an undirected graph of under 65,535 nodes. Trips end at a few hundred shared places, so one
 * search is kept per destination and every later path to it is a look-up.
 */
export class Router<Node extends GraphNode<Node>> {
  private readonly nextHopsByDestination = new Map<Node, Uint16Array>();
  private readonly nodes: readonly Node[];
  /** A node's edges run from its entry to the next one's. Flat arrays make the searches several times faster. */
  private readonly firstEdges: Int32Array;
  private readonly edgeEnds: Uint16Array;
  private readonly edgeCostsS: Float64Array;

  constructor(nodes: readonly Node[], costS: (from: Node, to: Node) => number) {
    this.nodes = nodes;
    this.firstEdges = new Int32Array(nodes.length + 1);
    for (const { id, neighbours } of nodes) this.firstEdges[id + 1] = this.firstEdges[id] + neighbours.length;
    this.edgeEnds = Uint16Array.from(nodes.flatMap((from) => from.neighbours.map((to) => to.id)));
    // At least a second, so that the search never adds to the list it is reading.
    this.edgeCostsS = Float64Array.from(
      nodes.flatMap((from) => from.neighbours.map((to) => Math.max(1, Math.round(costS(from, to))))),
    );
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

  private nextHops(destination: Node): Uint16Array {
    const nextHops = this.nextHopsByDestination.get(destination) ?? this.search(destination.id);
    this.nextHopsByDestination.set(destination, nextHops);
    return nextHops;
  }

  /** Dijkstra's search. In place of a heap, each whole second has a linked list of the edges that arrive in it. */
  private search(destination: number): Uint16Array {
    const { firstEdges, edgeEnds, edgeCostsS } = this;
    const nextHops = new Uint16Array(this.nodes.length).fill(UNREACHED);
    const bestS = new Int32Array(this.nodes.length).fill(LONGEST_PATH_S);
    const listHeads = new Int32Array(LONGEST_PATH_S).fill(END_OF_LIST);
    const listLinks = new Int32Array(edgeEnds.length);
    const leave = (node: number, seconds: number): void => {
      for (let edge = firstEdges[node]; edge < firstEdges[node + 1]; edge++) {
        const arrivalS = seconds + edgeCostsS[edge];
        if (arrivalS >= bestS[edgeEnds[edge]]) continue;
        bestS[edgeEnds[edge]] = arrivalS;
        nextHops[edgeEnds[edge]] = node;
        listLinks[edge] = listHeads[arrivalS | 0];
        listHeads[arrivalS | 0] = edge;
      }
    };
    bestS[destination] = 0;
    nextHops[destination] = destination;
    leave(destination, 0);
    for (let seconds = 1; seconds < LONGEST_PATH_S; seconds++) {
      for (let edge = listHeads[seconds]; edge !== END_OF_LIST; edge = listLinks[edge]) {
        if (bestS[edgeEnds[edge]] === seconds) leave(edgeEnds[edge], seconds);
      }
    }
    return nextHops;
  }
}
