import type { Visitor } from "../../indexes/index.ts";
import type { StoredEdge } from "../../values/value.ts";
import type { EdgeSource } from "./edge-source.ts";
import { withBudget } from "./limits.ts";
import { firstStep, stepsOf, type Step, type WeightOptions } from "./path.ts";
import { completePath, pathWeigher } from "./shortest-path.ts";
import { WeightQueue } from "./weight-queue.ts";

/** The best of the paths that share its first `fork` edges and then take none of `barredEdges`. */
interface Candidate {
  readonly path: Step;
  readonly fork: number;
  readonly barredEdges: ReadonlySet<StoredEdge | null>;
}

/**
 * K_SHORTEST_PATHS: visits the paths that repeat no vertex, lightest first, and looks for the next only
 * when the visitor asks for it. Returns false if it was stopped. A row is `pathValue(source, step, "weight")`.
 *
 * This is Yen's algorithm in Lawler's form, where candidates stand for disjoint sets and never repeat.
 */
export function kShortestPaths(
  source: EdgeSource,
  start: string,
  target: string,
  options: WeightOptions,
  visit: Visitor<Step>,
): boolean {
  const weigh = pathWeigher(options);
  if (!source.vertex(start) || !source.vertex(target)) return true;
  return withBudget(source.limits, (budget) => {
    const candidates = new WeightQueue<Candidate>();
    const barredVertices = new Set<string>();

    function propose(root: Step, barredEdges: Candidate["barredEdges"]): void {
      const passable = (edge: StoredEdge, id: string): boolean =>
        !barredVertices.has(id) && !barredEdges.has(edge);
      const path = completePath(source, root, target, weigh, passable);
      if (!path) return;
      budget.add(path.depth - root.depth + barredEdges.size);
      candidates.push({ path, fork: root.depth, barredEdges }, path.weight);
    }

    propose(firstStep(start), new Set());
    for (let best = candidates.pop(); best; best = candidates.pop()) {
      if (!visit(best.path)) return false;
      barredVertices.clear();
      for (const { parent: root, edge } of stepsOf(best.path)) {
        if (!root) continue;
        if (root.depth >= best.fork) {
          propose(root, new Set(root.depth === best.fork ? best.barredEdges : []).add(edge));
        }
        barredVertices.add(root.id);
      }
    }
    return true;
  });
}
