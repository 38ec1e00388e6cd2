/**
 * Exact answers about points and arcs, under the conventions of the S2 library that ArangoDB uses:
 * no three different points lie on one great circle, and where polygons tile the sphere, every point
 * belongs to exactly one of them.
 */
import { orient3d } from "robust-predicates";
import { cross, identical, normalize, type Vector } from "./vector.ts";

const AXES: readonly Vector[] = [
  { x: 0, y: 0, z: 1 },
  { x: 0, y: 1, z: 0 },
  { x: 1, y: 0, z: 0 },
];

function determinantSign(a: Vector, b: Vector, c: Vector): number {
  return Math.sign(orient3d(a.x, a.y, a.z, b.x, b.y, b.z, c.x, c.y, c.z, 0, 0, 0));
}

function precedes(a: Vector, b: Vector): boolean {
  return (a.x - b.x || a.y - b.y || a.z - b.z) < 0;
}

/**
 * Breaks a tie as if each point were nudged along each axis by an ever smaller amount ("Simulation of
 * Simplicity", Edelsbrunner and Mücke). A nudge contributes the determinant with the axis for the point.
 */
function nudgedSign(a: Vector, b: Vector, c: Vector): number {
  if (precedes(b, a)) return -nudgedSign(b, a, c);
  if (precedes(c, b)) return -nudgedSign(a, c, b);
  for (const third of [c, ...AXES]) {
    for (const second of [b, ...AXES]) {
      for (const first of [a, ...AXES]) {
        const sign = determinantSign(first, second, third);
        if (sign !== 0) return sign;
      }
    }
  }
  return 0;
}

/** 1 if `c` is left of the way from `a` to `b`, -1 if right, and 0 only if two points are identical. */
function turn(a: Vector, b: Vector, c: Vector): number {
  if (identical(a, b) || identical(b, c) || identical(c, a)) return 0;
  return determinantSign(a, b, c) || nudgedSign(a, b, c);
}

/** Whether a counterclockwise sweep around `pivot` that starts at `a` meets `b` no later than `c`. */
export function sweepsInOrder(pivot: Vector, a: Vector, b: Vector, c: Vector): boolean {
  return Number(turn(b, pivot, a) >= 0) + Number(turn(c, pivot, b) >= 0) + Number(turn(a, pivot, c) > 0) >= 2;
}

/** Whether the arcs `ab` and `cd` cross at a point that is an end of neither. */
export function arcsCross(a: Vector, b: Vector, c: Vector, d: Vector): boolean {
  const side = turn(a, b, d);
  return side !== 0 && turn(b, a, c) === side && turn(d, c, b) === side && turn(c, d, a) === side;
}

/** S2's fixed direction away from a vertex. The polygon that lies in this direction owns the vertex. */
function owningDirection(vertex: Vector): Vector {
  const [x, y, z] = [Math.abs(vertex.x), Math.abs(vertex.y), Math.abs(vertex.z)];
  const skewed = { x: 0.012, y: 0.0053, z: 0.00457 };
  skewed[x > y && x > z ? "z" : y > z ? "x" : "y"] = 1;
  return normalize(cross(vertex, skewed));
}

/** Whether the area to the left of the way `before`, `vertex`, `after` owns the vertex. */
export function ownsVertex(before: Vector, vertex: Vector, after: Vector): boolean {
  return !sweepsInOrder(vertex, owningDirection(vertex), after, before);
}

/** Whether the way from `a` to `b` changes sides at the edge `cd` of a ring. They may share ends. */
export function changesSides(a: Vector, b: Vector, c: Vector, d: Vector): boolean {
  if (identical(a, b)) return false;
  if (identical(a, c)) return identical(b, d) || sweepsInOrder(a, owningDirection(a), d, b);
  if (identical(a, d)) return changesSides(a, b, d, c);
  if (identical(b, c) || identical(b, d)) return changesSides(b, a, c, d);
  return arcsCross(a, b, c, d);
}
