import type { StoredEdge } from "../../values/value.ts";
import type { Path } from "./path.ts";

/** Up to this depth, walking a whole path is cheaper than keeping a map. */
const SHORT_PATH = 16;

/** Whether going from `parent` over `edge` to `id` repeats something. Asked for every edge. */
export type RepeatTest = (parent: Path, edge: StoredEdge, id: string) => boolean;

/**
 * Looks for a vertex or an edge on the path so far. Long paths are searched only back to the least depth
 * at which it was ever met, and not at all if it is new, so that a chain takes linear time.
 */
export function createRepeatTest(
  unique: "vertices" | "edges",
  start: string,
  maxDepth: number,
  isDepthFirst: boolean,
): RepeatTest {
  const isOnPath = unique === "vertices" ? hasVertex : hasEdge;
  if (maxDepth <= SHORT_PATH) return (parent, edge, id) => isOnPath(parent, 0, edge, id);
  if (isDepthFirst) return createDepthFirstTest(unique);
  const leastDepths = new Map<string | StoredEdge, number>().set(start, 0);
  return (parent, edge, id) => {
    const subject = unique === "vertices" ? id : edge;
    const leastDepth = leastDepths.get(subject) ?? Infinity;
    if (leastDepth > parent.depth + 1) leastDepths.set(subject, parent.depth + 1);
    return isOnPath(parent, leastDepth, edge, id);
  };
}

/** A depth-first walk is on one path at a time, so one set can follow it down and up. */
function createDepthFirstTest(unique: "vertices" | "edges"): RepeatTest {
  const path: Path[] = [];
  const onPath = new Set<string | StoredEdge | null>();
  const subjectOf = (path: Path): string | StoredEdge | null => (unique === "vertices" ? path.id : path.edge);
  return (parent, edge, id) => {
    if (path[parent.depth] !== parent) {
      while (path.length > parent.depth) onPath.delete(subjectOf(path.pop() as Path));
      path.push(parent);
      onPath.add(subjectOf(parent));
    }
    return onPath.has(unique === "vertices" ? id : edge);
  };
}

function hasVertex(last: Path, leastDepth: number, _edge: StoredEdge, id: string): boolean {
  for (let path: Path | undefined = last; path && path.depth >= leastDepth; path = path.parent) {
    if (path.id === id) return true;
  }
  return false;
}

function hasEdge(last: Path, leastDepth: number, edge: StoredEdge): boolean {
  for (let path: Path | undefined = last; path && path.depth >= leastDepth; path = path.parent) {
    if (path.edge === edge) return true;
  }
  return false;
}
