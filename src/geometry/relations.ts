import { holdsPoint } from "./boundary.ts";
import { someEdgeAlong, someEdgeNear, type Edge } from "./edge-tree.ts";
import { arcsCross, sweepsInOrder } from "./predicates.ts";
import type { Area, Chains, Lines, Points, Shape } from "./shape.ts";
import { chord, cross, dot, identical, poleOf, ROUNDING, type Vector } from "./vector.ts";

/** How an edge lies to an area. `along` and `against` are edges of the area itself, by direction. */
type Course = "inside" | "outside" | "along" | "against" | "crossing";

/** The course of an edge that leaves a vertex of the area, given the area's own edges from there. */
function courseFromVertex({ from, to }: Edge, corners: readonly Edge[]): Course {
  if (corners.some((corner) => identical(corner.to, to))) return "along";
  if (corners.some((corner) => identical(corner.before, to))) return "against";
  // Sweeping counterclockwise from inside the area, the first edge met is one that arrives.
  const first = (a: Vector, b: Vector): Vector => (sweepsInOrder(from, to, a, b) ? a : b);
  const arriving = corners.map((corner) => corner.before).reduce(first);
  const leaving = corners.map((corner) => corner.to).reduce(first);
  return first(arriving, leaving) === arriving ? "inside" : "outside";
}

/** The course of an edge, or undefined if it neither crosses the boundary nor starts at a vertex of it. */
function courseAtBoundary(edge: Edge, area: Area): Course | undefined {
  const corners: Edge[] = [];
  const crosses = someEdgeAlong(area.tree, edge.from, edge.to, (other) => {
    if (identical(other.from, edge.from)) corners.push(other);
    return arcsCross(edge.from, edge.to, other.from, other.to);
  });
  if (crosses) return "crossing";
  return corners.length > 0 ? courseFromVertex(edge, corners) : undefined;
}

/**
 * Whether an edge of `shape` crosses the area's boundary or takes one of `courses`. A chain changes
 * course only at the boundary, so of all other edges only its first needs a look.
 */
function crossesOrRuns(shape: Chains, area: Area, courses: readonly Course[]): boolean {
  const matches = (course: Course | undefined): boolean =>
    course !== undefined && (course === "crossing" || courses.includes(course));
  const startMatches = (chain: readonly Edge[]): boolean => {
    const edge = chain[0] as Edge;
    return matches(courseAtBoundary(edge, area) ?? (holdsPoint(area, edge.from) ? "inside" : "outside"));
  };
  return (
    shape.chains.some(startMatches) ||
    someEdgeNear(shape.tree, area.tree, (edge) => matches(courseAtBoundary(edge, area)))
  );
}

/** Unlike `identical`, this sees that longitudes 180 and -180 are the same, as are all at a pole. */
function coincide(a: Vector, b: Vector): boolean {
  return chord(a, b) <= ROUNDING;
}

function liesOnEdge(point: Vector, { from, to }: Edge): boolean {
  if (coincide(point, from) || coincide(point, to)) return true;
  const pole = poleOf(from, to);
  return (
    Math.abs(dot(pole, point)) <= ROUNDING &&
    dot(cross(from, point), pole) > 0 &&
    dot(cross(point, to), pole) > 0
  );
}

function hasPoint(shape: Shape, point: Vector): boolean {
  if (shape.kind === "area") return holdsPoint(shape, point);
  if (shape.kind === "points") return shape.vertices.some((vertex) => coincide(vertex, point));
  return someEdgeNear(shape.tree, { centre: point, radius: 0 }, (edge) => liesOnEdge(point, edge));
}

function hasVertexIn(shape: Points | Lines, other: Shape): boolean {
  return shape.vertices.some((vertex) => hasPoint(other, vertex));
}

function linesCross(a: Lines, b: Lines): boolean {
  return someEdgeNear(a.tree, b.tree, ({ from, to }) =>
    someEdgeAlong(b.tree, from, to, (other) => arcsCross(from, to, other.from, other.to)),
  );
}

export function contains(area: Area, shape: Shape): boolean {
  if (shape.kind === "points") return shape.vertices.every((vertex) => holdsPoint(area, vertex));
  if (crossesOrRuns(shape, area, ["outside", "against"])) return false;
  return shape.kind === "lines" || !crossesOrRuns(area, shape, ["inside"]);
}

export function intersects(a: Shape, b: Shape): boolean {
  if (b.kind === "points") return hasVertexIn(b, a);
  if (a.kind === "points") return hasVertexIn(a, b);
  if (a.kind === "lines") {
    return b.kind === "area" ? intersects(b, a) : linesCross(a, b) || hasVertexIn(a, b) || hasVertexIn(b, a);
  }
  if (crossesOrRuns(b, a, ["inside", "along"])) return true;
  return b.kind === "area" ? crossesOrRuns(a, b, ["inside"]) : hasVertexIn(b, a);
}

function isPartOf(part: Shape, whole: Shape): boolean {
  if (part.kind === "points" || whole.kind === "points") {
    return part.vertices.every((vertex) => hasPoint(whole, vertex));
  }
  const isEdgeOfWhole = ({ from, to }: Edge): boolean =>
    someEdgeAlong(whole.tree, from, to, (other) => coincide(from, other.from) && coincide(to, other.to));
  return part.chains.every((chain) => chain.every(isEdgeOfWhole));
}

/** Whether both have the same points or directed edges, in whatever order they were listed. */
export function equals(a: Shape, b: Shape): boolean {
  return a.kind === b.kind && isPartOf(a, b) && isPartOf(b, a);
}
