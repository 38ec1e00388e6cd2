import type { Location } from "./distance.ts";
import type { Edge, EdgeTree } from "./edge-tree.ts";
import type { Vector } from "./vector.ts";

interface Placed {
  readonly centroid: Location;
  readonly vertices: readonly Vector[];
  /** False if a coordinate was out of range and had to be wrapped or clamped. */
  readonly onMap: boolean;
}

/** A Point or MultiPoint. */
export interface Points extends Placed {
  readonly kind: "points";
}

export interface Chains {
  /** The edges of each line or ring. */
  readonly chains: readonly (readonly Edge[])[];
  readonly tree: EdgeTree;
}

/** A LineString or MultiLineString. */
export interface Lines extends Placed, Chains {
  readonly kind: "lines";
}

/** Rings that all have the inside on their left. */
export interface Boundary extends Chains {
  /** Whether the fixed point from which crossings are counted is inside. */
  readonly holdsOrigin: boolean;
}

/** A Polygon or MultiPolygon. */
export interface Area extends Placed, Boundary {
  readonly kind: "area";
}

export type Shape = Points | Lines | Area;

/** Why a value is no shape. It is returned and not thrown, since a scan may meet one in every document. */
export interface Flaw {
  readonly kind: "flaw";
  readonly reason: string;
}

export function flaw(reason: string): Flaw {
  return { kind: "flaw", reason };
}
