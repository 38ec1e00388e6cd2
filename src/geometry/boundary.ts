/** Checks the rings of polygons, works out which side of each is inside, and locates points. */
import { buildEdgeTree, edgesAlong, someEdgeAlong, type Edge, type EdgeTree } from "./edge-tree.ts";
import { arcsCross, changesSides, ownsVertex, sweepsInOrder } from "./predicates.ts";
import { flaw, type Boundary, type Flaw } from "./shape.ts";
import { identical, normalize, toVector, type Vector } from "./vector.ts";

/** Crossings are counted from here. Any place will do; one that data rarely hits avoids slow ties. */
const ORIGIN = toVector(89.408_127, 165.465_413);

interface Ring {
  readonly vertices: readonly Vector[];
  readonly edges: readonly Edge[];
  /** The number of the outer ring of its polygon. */
  readonly shell: number;
}

/** Whether the way from the origin to `point` crosses an odd number of the edges that count. */
function isAcross(tree: EdgeTree, point: Vector, counts?: (edge: Edge) => boolean): boolean {
  let across = false;
  someEdgeAlong(tree, ORIGIN, point, (edge) => {
    if ((!counts || counts(edge)) && changesSides(ORIGIN, point, edge.from, edge.to)) across = !across;
    return false;
  });
  return across;
}

export function holdsPoint(boundary: Boundary, point: Vector): boolean {
  return boundary.holdsOrigin !== isAcross(boundary.tree, point);
}

function isAcrossRing({ edges }: Ring, point: Vector): boolean {
  return edges.reduce((across, { from, to }) => across !== changesSides(ORIGIN, point, from, to), false);
}

function hasOriginOnLeft(ring: Ring): boolean {
  const { before, from, to } = ring.edges[0] as Edge;
  return ownsVertex(before, from, to) !== isAcrossRing(ring, from);
}

/** What is wrong with two edges that start at the same vertex, if anything. */
function conflictAtVertex(a: Edge, b: Edge): string | undefined {
  if (a.chain === b.chain) return "a ring passes through the same position twice";
  if (identical(a.to, b.to) || identical(a.to, b.before)) return "two rings share an edge";
  if (identical(a.before, b.to) || identical(a.before, b.before)) return "two rings share an edge";
  const isLeftOfA = (point: Vector): boolean => sweepsInOrder(a.from, a.to, point, a.before);
  return isLeftOfA(b.before) === isLeftOfA(b.to)
    ? undefined
    : "two rings cross at a position that they share";
}

/** Returns a point on the ring that is on no other ring, or a flaw if the ring runs into anything. */
function inspect({ edges }: Ring, tree: EdgeTree): Vector | Flaw {
  let ownVertex: Vector | undefined;
  let conflict: string | undefined;
  for (const edge of edges) {
    let isShared = false;
    someEdgeAlong(tree, edge.from, edge.to, (other) => {
      if (other !== edge && identical(edge.from, other.from)) {
        isShared = true;
        conflict = conflictAtVertex(edge, other);
      } else if (arcsCross(edge.from, edge.to, other.from, other.to)) {
        conflict = edge.chain === other.chain ? "a ring crosses itself" : "two rings cross";
      }
      return conflict !== undefined;
    });
    if (conflict !== undefined) return flaw(conflict);
    if (!isShared) ownVertex ??= edge.from;
  }
  return ownVertex ?? normalize((edges[0] as Edge).centre);
}

/**
 * Takes polygons as lists of closed rings. A polygon lies to the left of its first ring, and from
 * there every ring that is crossed, of whichever direction or polygon, swaps inside and outside.
 */
export function buildBoundary(polygons: readonly (readonly (readonly Vector[])[])[]): Boundary | Flaw {
  const rings: Ring[] = [];
  for (const polygon of polygons) {
    const shell = rings.length;
    for (const vertices of polygon)
      rings.push({ vertices, edges: edgesAlong(vertices, rings.length, true), shell });
  }
  const tree = buildEdgeTree(rings.flatMap((ring) => ring.edges));

  const probes: Vector[] = [];
  const originOnLeft = rings.map(hasOriginOnLeft);
  let holdsOrigin = false;
  for (const [i, ring] of rings.entries()) {
    const probe = inspect(ring, tree);
    if ("reason" in probe) return probe;
    probes.push(probe);
    if (
      i !== ring.shell &&
      originOnLeft[ring.shell] === isAcross(tree, probe, (edge) => edge.chain === ring.shell)
    ) {
      return flaw("a hole lies outside the first ring, which must run counterclockwise around it");
    }
    // A hole is the side of its ring that is away from the outer ring.
    const enclosesOrigin =
      i === ring.shell ? originOnLeft[i] : isAcrossRing(ring, probes[ring.shell] as Vector);
    if (enclosesOrigin) holdsOrigin = !holdsOrigin;
  }

  const chains = rings.map(({ vertices, edges }, i) => {
    const acrossOthers = isAcross(tree, probes[i] as Vector, (edge) => edge.chain !== i);
    const insideOnLeft = (holdsOrigin !== acrossOthers) === originOnLeft[i];
    return insideOnLeft ? edges : edgesAlong(vertices.toReversed(), i, true);
  });
  const isUnchanged = chains.every((edges, i) => edges === rings[i]?.edges);
  return { chains, tree: isUnchanged ? tree : buildEdgeTree(chains.flat()), holdsOrigin };
}
