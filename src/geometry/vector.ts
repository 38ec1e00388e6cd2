import { RADIANS_PER_DEGREE, type Location } from "./distance.ts";

/** A point in space. Places on Earth are vectors of length 1, and z points north. */
export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** More than the rounding error of a few operations on unit vectors: 64 nanometres on the ground. */
export const ROUNDING = 1e-14;

export function toVector(latitude: number, longitude: number): Vector {
  const fromEquator = latitude * RADIANS_PER_DEGREE;
  const fromGreenwich = longitude * RADIANS_PER_DEGREE;
  const fromAxis = Math.cos(fromEquator);
  return {
    x: Math.cos(fromGreenwich) * fromAxis,
    y: Math.sin(fromGreenwich) * fromAxis,
    z: Math.sin(fromEquator),
  };
}

/** The place that a vector of any length points at. */
export function toLocation({ x, y, z }: Vector): Location {
  return {
    latitude: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE,
    longitude: Math.atan2(y, x) / RADIANS_PER_DEGREE,
  };
}

export function identical(a: Vector, b: Vector): boolean {
  return a.x === b.x && a.y === b.y && a.z === b.z;
}

export function add(a: Vector, b: Vector): Vector {
  return { x: a.x + b.x, y: a.y + b.y, z: a.z + b.z };
}

export function subtract(a: Vector, b: Vector): Vector {
  return { x: a.x - b.x, y: a.y - b.y, z: a.z - b.z };
}

export function scale({ x, y, z }: Vector, factor: number): Vector {
  return { x: x * factor, y: y * factor, z: z * factor };
}

export function dot(a: Vector, b: Vector): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

export function cross(a: Vector, b: Vector): Vector {
  return { x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

export function lengthOf(vector: Vector): number {
  return Math.sqrt(dot(vector, vector));
}

/** The vector at length 1, unless it has no length. */
export function normalize(vector: Vector): Vector {
  return scale(vector, 1 / (lengthOf(vector) || 1));
}

/** The distance in a straight line. */
export function chord(a: Vector, b: Vector): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

export function angleBetween(a: Vector, b: Vector): number {
  return 2 * Math.atan2(chord(a, b), lengthOf(add(a, b)));
}

/** The pole to the left of the arc from `a` to `b`. Unlike `a × b` it stays precise for short arcs. */
export function poleOf(a: Vector, b: Vector): Vector {
  return normalize(cross(add(a, b), subtract(b, a)));
}
