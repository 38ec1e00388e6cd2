import type { Task } from "../../values/task.ts";
import type { StoredEdge } from "../../values/value.ts";
import { answerOf } from "../flow.ts";
import type { EdgeSource } from "./edge-source.ts";
import { withBudget } from "./limits.ts";
import { startPath, prefixesOf, type Path, type VisitPath, type WeightOptions } from "./path.ts";
import { completePath, pathWeigher } from "./shortest-path.ts";
import { WeightQueue } from "./weight-queue.ts";

/** The best of the paths that share its first `fork` edges and then take none of `barredEdges`. */
interface Candidate {
  readonly path: Path;
  readonly fork: number;
  readonly barredEdges: ReadonlySet<StoredEdge | null>;
}

/**
 * K_SHORTEST_PATHS: visits the paths that repeat no vertex, lightest first, and looks for the next only
 * when the visitor asks for it. Returns false if it was stopped. A row is `pathValue(source, path, "weight")`.
 *
 * This is Yen's algorithm in Lawler's form, where candidates stand for disjoint sets and never repeat.
 */
export function* kShortestPaths(
  source: EdgeSource,
  start: string,
  target: string,
  options: WeightOptions,
  visit: VisitPath,
): Task<boolean> {
  const weigh = pathWeigher(options);
  if (!source.vertex(start) || !source.vertex(target)) return true;
  return yield* withBudget(source.limits, function* (budget) {
    const candidates = new WeightQueue<Candidate>();
    const barredVertices = new Set<string>();

    function* propose(root: Path, barredEdges: Candidate["barredEdges"]): Task<void> {
      const passable = (edge: StoredEdge, id: string): boolean =>
        !barredVertices.has(id) && !barredEdges.has(edge);
      const path = yield* completePath(source, root, target, weigh, passable);
      if (!path) return;
      budget.add(path.depth - root.depth + barredEdges.size);
      candidates.push({ path, fork: root.depth, barredEdges }, path.weight);
    }

    yield* propose(startPath(start), new Set());
    for (let best = candidates.pop(); best; best = candidates.pop()) {
      if (!(yield* answerOf(visit(best.path)))) return false;
      barredVertices.clear();
      for (const { parent: root, edge } of prefixesOf(best.path)) {
        if (!root) continue;
        if (root.depth >= best.fork) {
          yield* propose(root, new Set(root.depth === best.fork ? best.barredEdges : []).add(edge));
        }
        barredVertices.add(root.id);
      }
    }
    return true;
  });
}
