import type { StoredEdge } from "../../values/value.ts";
import { LevelBall, WeightBall, type Ball, type Passable } from "./ball.ts";
import { otherEnd, type EdgeSource } from "./edge-source.ts";
import { withBudget } from "./limits.ts";
import { createWeigher, firstStep, nextStep, stepsOf } from "./path.ts";
import type { Step, Weigher, WeightOptions } from "./path.ts";

/** The paths from both ends of a search to the vertex where they meet. */
type Meeting = readonly [fromStart: Step, fromTarget: Step];

/**
 * SHORTEST_PATH: a path with the fewest edges or, given a `weightAttribute`, the least weight. Undefined
 * if there is none, or if either end does not exist. `stepsOf` turns it into rows.
 */
export function shortestPath(
  source: EdgeSource,
  start: string,
  target: string,
  options: WeightOptions = {},
): Step | undefined {
  const weigh = pathWeigher(options);
  if (!source.vertex(start) || !source.vertex(target)) return undefined;
  return completePath(source, firstStep(start), target, weigh);
}

/** Undefined if paths are measured by their number of edges. */
export function pathWeigher(options: WeightOptions): Weigher | undefined {
  const weigh = createWeigher(options);
  return options.weightAttribute ? weigh : undefined;
}

/** Continues `root` to `target` on a shortest way, searching from both ends. */
export function completePath(
  source: EdgeSource,
  root: Step,
  target: string,
  weigh: Weigher | undefined,
  passable?: Passable,
): Step | undefined {
  if (root.id === target) return root;
  const meeting = withBudget(source.limits, (budget) => {
    if (weigh) {
      const forward = new WeightBall(source, root.id, false, budget);
      return meetByWeight(forward, new WeightBall(source, target, true, budget), weigh, passable);
    }
    const forward = new LevelBall(source, root.id, false, budget);
    return meetByLevel(forward, new LevelBall(source, target, true, budget), passable);
  });
  if (!meeting) return undefined;
  let path = root;
  for (const { edge } of [...stepsOf(meeting[0]), ...stepsOf(meeting[1]).reverse()]) {
    if (edge) path = follow(path, edge, weigh);
  }
  return path;
}

function follow(path: Step, edge: StoredEdge, weigh: Weigher | undefined): Step {
  return nextStep(path, edge, otherEnd(edge, path.id), weigh?.(edge) ?? 1);
}

function meetingAt(id: string, forward: Ball, backward: Ball): Meeting | undefined {
  const fromStart = forward.reached.get(id);
  const fromTarget = backward.reached.get(id);
  return fromStart && fromTarget && [fromStart, fromTarget];
}

function meetByLevel(forward: LevelBall, backward: LevelBall, passable?: Passable): Meeting | undefined {
  while (forward.rim.length > 0 && backward.rim.length > 0) {
    const touch =
      forward.rim.length <= backward.rim.length
        ? forward.grow(passable, backward)
        : backward.grow(passable, forward);
    if (touch) return meetingAt(touch.id, forward, backward);
  }
  return undefined;
}

function meetByWeight(
  forward: WeightBall,
  backward: WeightBall,
  weigh: Weigher,
  passable?: Passable,
): Meeting | undefined {
  let best: Meeting | undefined;
  let bestWeight = Infinity;
  // Keeping the first of equal meetings also keeps cycles of weight 0 out of the path.
  const consider = ({ id }: Step): void => {
    const meeting = meetingAt(id, forward, backward);
    if (!meeting || (best && meeting[0].weight + meeting[1].weight >= bestWeight)) return;
    best = meeting;
    bestWeight = meeting[0].weight + meeting[1].weight;
  };
  while (forward.open.size > 0 && backward.open.size > 0) {
    if (best && forward.open.lightest + backward.open.lightest >= bestWeight) break;
    (forward.open.size <= backward.open.size ? forward : backward).grow(weigh, passable, consider);
  }
  return best;
}
