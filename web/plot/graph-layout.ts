import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Edge } from "./figures.ts";

export interface Node {
  readonly id: string;
  degree: number;
  x: number;
  y: number;
}

export interface Link {
  readonly source: Node;
  readonly target: Node;
}

/** The layout runs in the page, and takes about a second at this size. */
const MAX_NODES = 600;
const MAX_LINKS = 3000;
const TICKS = 150;

/** Takes edges in order while there is room for them, and spreads their ends out. */
export function layOut(edges: readonly Edge[]): { nodes: Node[]; links: Link[] } {
  const byId = new Map<string, Node>();
  const attach = (id: string): Node => {
    // d3 gives a starting place to a node that has none.
    const node = byId.get(id) ?? { id, degree: 0, x: NaN, y: NaN };
    byId.set(id, node);
    node.degree++;
    return node;
  };
  const links: Link[] = [];
  for (const { _from, _to } of edges) {
    const newNodes = [_from, _to].filter((id) => !byId.has(id)).length;
    if (links.length === MAX_LINKS) break;
    if (byId.size + newNodes <= MAX_NODES) links.push({ source: attach(_from), target: attach(_to) });
  }

  const nodes = [...byId.values()];
  forceSimulation(nodes)
    .alphaDecay(1 - 0.001 ** (1 / TICKS))
    .force("links", forceLink<Node, Link>(links).distance(50))
    .force("repulsion", forceManyBody().strength(-160).theta(1.2))
    // Pulling harder from above and below makes the drawing wide, as screens are.
    .force("x", forceX().strength(0.03))
    .force("y", forceY().strength(0.09))
    .stop()
    .tick(TICKS);
  return { nodes, links };
}
