import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { getAttribute, type StoredEdge, type ValueObject } from "../../values/value.ts";
import type { Flow } from "../flow.ts";
import type { EdgeSource } from "./edge-source.ts";

/**
 * A path, as its last edge and the path before that. In `FOR v, e, p`: `v` is `source.vertex(path.id)`, `e` is `path.edge` and
 * `p` is `pathValue(source, path, "weights")`. Paths never change, so they may be kept.
 */
export interface Path {
  /** The `_id` of the vertex that the path ends at. */
  readonly id: string;
  /** Null at the start vertex. */
  readonly edge: StoredEdge | null;
  readonly parent: Path | undefined;
  /** The number of edges on the path. */
  readonly depth: number;
  /** The sum of their weights; the depth, where a search is not weighted. */
  readonly weight: number;
}

export type VisitPath = (path: Path) => Flow;

/** The query options of these names. */
export interface WeightOptions {
  readonly weightAttribute?: string | undefined;
  readonly defaultWeight?: number | undefined;
}

export type Weigher = (edge: StoredEdge) => number;

export function startPath(id: string): Path {
  return { id, edge: null, parent: undefined, depth: 0, weight: 0 };
}

export function extendPath(parent: Path, edge: StoredEdge, id: string, edgeWeight: number): Path {
  return { id, edge, parent, depth: parent.depth + 1, weight: parent.weight + edgeWeight };
}

/** The paths to each vertex of a path, from its start on: the rows of `FOR v, e IN ... SHORTEST_PATH`. */
export function prefixesOf(last: Path): Path[] {
  const paths: Path[] = [];
  for (let path: Path | undefined = last; path; path = path.parent) paths.push(path);
  return paths.reverse();
}

/**
 * A path as a query sees it: `{ vertices, edges }`, with `weights` for a traversal and `weight` for
 * K_SHORTEST_PATHS.
 */
export function pathValue(source: EdgeSource, last: Path, extra?: "weights" | "weight"): ValueObject {
  const paths = prefixesOf(last);
  const vertices = paths.map(({ id }) => {
    source.limits.tick();
    return source.vertex(id);
  });
  const edges = paths.slice(1).map(({ edge }) => edge);
  if (extra === "weights") return { vertices, edges, weights: paths.map(({ weight }) => finite(weight)) };
  return extra === "weight" ? { vertices, edges, weight: finite(last.weight) } : { vertices, edges };
}

/** A sum of weights can overflow, and infinity is no value. */
function finite(weight: number): number | null {
  return weight === Infinity ? null : weight;
}

/** Throws 1948 at once for a negative default, and later for each negative weight that it reads. */
export function createWeigher({ weightAttribute, defaultWeight = 1 }: WeightOptions): Weigher {
  if (defaultWeight < 0) throw negativeWeight("defaultWeight", defaultWeight);
  if (!weightAttribute) return () => defaultWeight;
  return (edge) => {
    const weight = getAttribute(edge, weightAttribute);
    if (typeof weight !== "number") return defaultWeight;
    if (weight < 0) throw negativeWeight(`"${weightAttribute}" of edge ${edge._id}`, weight);
    return weight;
  };
}

function negativeWeight(subject: string, weight: number): ArangoError {
  return new ArangoError(ErrorNum.negativeEdgeWeight, `${subject} is ${weight}; a weight must be 0 or more`);
}
