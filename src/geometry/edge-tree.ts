import { add, chord, cross, dot, lengthOf, ROUNDING, scale, subtract, type Vector } from "./vector.ts";

interface Ball {
  readonly centre: Vector;
  readonly radius: number;
}

/** The shorter arc between two vertices of a line or ring, and a ball in space that holds it. */
export interface Edge extends Ball {
  readonly from: Vector;
  readonly to: Vector;
  /** The vertex before `from`. At the start of a line it is `from` itself. */
  readonly before: Vector;
  /** The number of its line or ring within the shape. */
  readonly chain: number;
}

interface Fork extends Ball {
  readonly left: EdgeTree;
  readonly right: EdgeTree;
}

/** Nested balls around runs of consecutive edges, so that a search skips most of a large shape. */
export type EdgeTree = Edge | Fork;

function ballAroundArc(from: Vector, to: Vector): Ball {
  return { centre: scale(add(from, to), 0.5), radius: chord(from, to) / 2 };
}

/** The edges along `vertices`. For a ring, the last vertex repeats the first. */
export function edgesAlong(vertices: readonly Vector[], chain: number, isRing: boolean): Edge[] {
  return vertices.slice(1).map((to, i) => {
    const from = vertices[i] as Vector;
    const before = vertices[isRing && i === 0 ? vertices.length - 2 : i - 1] ?? from;
    const { centre, radius } = ballAroundArc(from, to);
    return { centre, radius, from, to, before, chain };
  });
}

export function buildEdgeTree(edges: readonly Edge[], start = 0, end = edges.length): EdgeTree {
  if (end - start === 1) return edges[start] as Edge;
  const middle = (start + end) >>> 1;
  const left = buildEdgeTree(edges, start, middle);
  const right = buildEdgeTree(edges, middle, end);
  const apart = chord(left.centre, right.centre);
  const radius = Math.max(left.radius, right.radius, (apart + left.radius + right.radius) / 2);
  const shift = Math.min((radius - left.radius) / (apart || 1), 1);
  return { centre: add(left.centre, scale(subtract(right.centre, left.centre), shift)), radius, left, right };
}

function search(tree: EdgeTree, mayHold: (ball: Ball) => boolean, test: (edge: Edge) => boolean): boolean {
  if (!mayHold(tree)) return false;
  return "from" in tree ? test(tree) : search(tree.left, mayHold, test) || search(tree.right, mayHold, test);
}

function ballsMeet(a: Ball, b: Ball): boolean {
  return chord(a.centre, b.centre) <= a.radius + b.radius + ROUNDING;
}

/** Whether `test` holds for an edge. Edges that stay clear of `ball` may be skipped. */
export function someEdgeNear(tree: EdgeTree, ball: Ball, test: (edge: Edge) => boolean): boolean {
  return search(tree, (candidate) => ballsMeet(candidate, ball), test);
}

/** Whether `test` holds for an edge. Edges that stay clear of the given arc may be skipped. */
export function someEdgeAlong(
  tree: EdgeTree,
  from: Vector,
  to: Vector,
  test: (edge: Edge) => boolean,
): boolean {
  const around = ballAroundArc(from, to);
  const normal = cross(from, to);
  const normalLength = lengthOf(normal);
  const mayHold = (ball: Ball): boolean =>
    Math.abs(dot(normal, ball.centre)) <= ball.radius * normalLength + ROUNDING && ballsMeet(ball, around);
  return search(tree, mayHold, test);
}
