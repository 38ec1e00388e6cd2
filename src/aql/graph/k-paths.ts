import type { Task } from "../../values/task.ts";
import { LevelBall } from "./ball.ts";
import type { EdgeSource } from "./edge-source.ts";
import { withBudget, type PathBudget } from "./limits.ts";
import type { Path, VisitPath } from "./path.ts";
import { shortestPath } from "./shortest-path.ts";
import { traverse } from "./traversal.ts";

export interface DepthRange {
  readonly minDepth: number;
  readonly maxDepth: number;
}

/**
 * K_PATHS: visits the paths that repeat no vertex and whose length is within the depths, shortest first.
 * Returns false if it was stopped. A row is `pathValue(source, path)`.
 */
export function* kPaths(
  source: EdgeSource,
  start: string,
  target: string,
  { minDepth, maxDepth }: DepthRange,
  visit: VisitPath,
): Task<boolean> {
  if (!source.vertex(start) || !source.vertex(target)) return true;
  return yield* withBudget(source.limits, function* (budget) {
    const toTarget = yield* waysToTarget(source, start, target, maxDepth, budget);
    // One depth-first pass for each length holds little memory, and tells the next length worth trying.
    for (let length = minDepth; length <= maxDepth && length < Infinity;) {
      let nextLength = Infinity;
      const acceptVertex = (id: string, position: number): boolean => {
        const leastLength = position + (toTarget.get(id)?.depth ?? Infinity);
        if (leastLength > length) nextLength = Math.min(nextLength, leastLength);
        return leastLength <= length;
      };
      const prune = ({ id }: Path): boolean => id === target;
      // Only the target is accepted at the full length, so every path that is visited ends there.
      const options = {
        minDepth: length,
        maxDepth: length,
        uniqueVertices: "path",
        acceptVertex,
        prune,
      } as const;
      if (!(yield* traverse(source, start, options, visit))) return false;
      length = nextLength;
    }
    return true;
  });
}

/** ALL_SHORTEST_PATHS: visits the paths with the fewest edges, in the manner of `kPaths`. */
export function* allShortestPaths(
  source: EdgeSource,
  start: string,
  target: string,
  visit: VisitPath,
): Task<boolean> {
  const depth = (yield* shortestPath(source, start, target))?.depth;
  return (
    depth === undefined || (yield* kPaths(source, start, target, { minDepth: depth, maxDepth: depth }, visit))
  );
}

/** A shortest way to the target from at least each vertex that a path within `maxDepth` can pass. */
function* waysToTarget(
  source: EdgeSource,
  start: string,
  target: string,
  maxDepth: number,
  budget: PathBudget,
): Task<ReadonlyMap<string, Path>> {
  const forward = new LevelBall(source, start, false, budget);
  const backward = new LevelBall(source, target, true, budget);
  while (forward.radius + backward.radius < maxDepth && forward.rim.length > 0 && backward.rim.length > 0) {
    yield* (forward.rim.length < backward.rim.length ? forward : backward).grow(undefined);
  }
  // From here on, only a vertex that the start has reached can still be on such a path.
  while (backward.rim.length > 0 && backward.radius < maxDepth) {
    yield* backward.grow(
      (_edge, id) => (forward.reached.get(id)?.depth ?? Infinity) + backward.radius <= maxDepth,
    );
  }
  return backward.reached;
}
