import type { Task } from "../../values/task.ts";
import type { StoredEdge } from "../../values/value.ts";
import { answerOf } from "../flow.ts";
import { LevelBall, WeightBall, type Ball, type Passable } from "./ball.ts";
import { otherEnd, type EdgeSource } from "./edge-source.ts";
import { withBudget } from "./limits.ts";
import { createWeigher, startPath, extendPath, prefixesOf } from "./path.ts";
import type { Path, VisitPath, Weigher, WeightOptions } from "./path.ts";

/** The paths from both ends of a search to the vertex where they meet. */
type Meeting = readonly [fromStart: Path, fromTarget: Path];

/**
 * SHORTEST_PATH: a path with the fewest edges or, given a `weightAttribute`, the least weight. Undefined
 * if there is none, or if either end does not exist.
 */
export function* shortestPath(
  source: EdgeSource,
  start: string,
  target: string,
  options: WeightOptions = {},
): Task<Path | undefined> {
  const weigh = pathWeigher(options);
  if (!source.vertex(start) || !source.vertex(target)) return undefined;
  return yield* completePath(source, startPath(start), target, weigh);
}

/** The rows of SHORTEST_PATH: one for each vertex of the path. Returns false if it was stopped. */
export function* visitShortestPath(
  source: EdgeSource,
  start: string,
  target: string,
  options: WeightOptions,
  visit: VisitPath,
): Task<boolean> {
  const path = yield* shortestPath(source, start, target, options);
  for (const prefix of path ? prefixesOf(path) : []) {
    const flow = visit(prefix);
    if (flow !== true && !(yield* answerOf(flow))) return false;
    if (source.limits.tick()) yield;
  }
  return true;
}

/** Undefined if paths are measured by their number of edges. */
export function pathWeigher(options: WeightOptions): Weigher | undefined {
  const weigh = createWeigher(options);
  return options.weightAttribute ? weigh : undefined;
}

/** Continues `root` to `target` on a shortest way, searching from both ends. */
export function* completePath(
  source: EdgeSource,
  root: Path,
  target: string,
  weigh: Weigher | undefined,
  passable?: Passable,
): Task<Path | undefined> {
  if (root.id === target) return root;
  const meeting = yield* withBudget(source.limits, (budget) => {
    if (weigh) {
      const forward = new WeightBall(source, root.id, false, budget);
      return meetByWeight(forward, new WeightBall(source, target, true, budget), weigh, passable);
    }
    const forward = new LevelBall(source, root.id, false, budget);
    return meetByLevel(forward, new LevelBall(source, target, true, budget), passable);
  });
  if (!meeting) return undefined;
  let path = root;
  for (const { edge } of [...prefixesOf(meeting[0]), ...prefixesOf(meeting[1]).reverse()]) {
    if (edge) path = follow(path, edge, weigh);
  }
  return path;
}

function follow(path: Path, edge: StoredEdge, weigh: Weigher | undefined): Path {
  return extendPath(path, edge, otherEnd(edge, path.id), weigh?.(edge) ?? 1);
}

function meetingAt(id: string, forward: Ball, backward: Ball): Meeting | undefined {
  const fromStart = forward.reached.get(id);
  const fromTarget = backward.reached.get(id);
  return fromStart && fromTarget && [fromStart, fromTarget];
}

function* meetByLevel(
  forward: LevelBall,
  backward: LevelBall,
  passable?: Passable,
): Task<Meeting | undefined> {
  while (forward.rim.length > 0 && backward.rim.length > 0) {
    const touch = yield* forward.rim.length <= backward.rim.length
      ? forward.grow(passable, backward)
      : backward.grow(passable, forward);
    if (touch) return meetingAt(touch.id, forward, backward);
  }
  return undefined;
}

function* meetByWeight(
  forward: WeightBall,
  backward: WeightBall,
  weigh: Weigher,
  passable?: Passable,
): Task<Meeting | undefined> {
  let best: Meeting | undefined;
  let bestWeight = Infinity;
  // Keeping the first of equal meetings also keeps cycles of weight 0 out of the path.
  const consider = ({ id }: Path): void => {
    const meeting = meetingAt(id, forward, backward);
    if (!meeting || (best && meeting[0].weight + meeting[1].weight >= bestWeight)) return;
    best = meeting;
    bestWeight = meeting[0].weight + meeting[1].weight;
  };
  while (forward.open.size > 0 && backward.open.size > 0) {
    if (best && forward.open.lightest + backward.open.lightest >= bestWeight) break;
    yield* (forward.open.size <= backward.open.size ? forward : backward).grow(weigh, passable, consider);
  }
  return best;
}
