import { badParameter } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import type { StoredEdge } from "../../values/value.ts";
import { answerOf, type Flow } from "../flow.ts";
import type { EdgeSource } from "./edge-source.ts";
import { withBudget, type PathBudget } from "./limits.ts";
import { createRepeatTest, type RepeatTest } from "./path-uniqueness.ts";
import {
  createWeigher,
  startPath,
  extendPath,
  type Path,
  type VisitPath,
  type Weigher,
  type WeightOptions,
} from "./path.ts";
import { WeightQueue } from "./weight-queue.ts";

/** What is left out has AQL's default. The weight options count only for the order "weighted". */
export interface TraversalOptions extends WeightOptions {
  readonly minDepth: number;
  readonly maxDepth: number;
  readonly order?: "dfs" | "bfs" | "weighted" | undefined;
  readonly uniqueVertices?: "none" | "path" | "global" | undefined;
  readonly uniqueEdges?: "none" | "path" | undefined;
  /**
   * True ends the path here, where it is still visited. Asked at every depth from 0 on, right
   * before the visit of the same path, so the visitor can use what it computed.
   */
  readonly prune?: ((path: Path) => boolean) | undefined;
  /** False drops every path that has this edge as `p.edges[position]`. */
  readonly acceptEdge?: ((edge: StoredEdge, position: number) => boolean) | undefined;
  /** False drops every path that has this vertex, `source.vertex(id)`, as `p.vertices[position]`. */
  readonly acceptVertex?: ((id: string, position: number) => boolean) | undefined;
}

/** Throws what `traverse` would for these options (10, 1948), for a query that may never start one. */
export function checkTraversalOptions(options: Omit<TraversalOptions, "minDepth" | "maxDepth">): void {
  if (options.uniqueVertices === "global" && (options.order ?? "dfs") === "dfs") {
    throw badParameter('uniqueVertices: "global" needs order: "bfs" or order: "weighted"');
  }
  if (options.order === "weighted") createWeigher(options);
}

/**
 * Visits the paths from `start` whose length is within the depths. Returns false if the visitor stopped
 * it. Edges are followed through vertices that do not exist; a missing start has no row at depth 0.
 */
export function* traverse(
  source: EdgeSource,
  start: string,
  options: TraversalOptions,
  visit: VisitPath,
): Task<boolean> {
  checkTraversalOptions(options);
  if (options.minDepth > options.maxDepth || options.acceptVertex?.(start, 0) === false) return true;
  return yield* withBudget(source.limits, (budget) => {
    const walk = new Walk(source, start, options, visit, budget);
    if (options.order === "bfs") return walk.breadthFirst();
    return options.order === "weighted" ? walk.lightestFirst() : walk.depthFirst();
  });
}

/** Each order returns false if the visitor stopped it. */
class Walk {
  /** Whether the walk goes on from the path that it has last arrived at. */
  #goesOn = false;
  readonly #source: EdgeSource;
  readonly #start: Path;
  readonly #options: TraversalOptions;
  readonly #visit: VisitPath;
  readonly #budget: PathBudget;
  readonly #weigh: Weigher | undefined;
  readonly #repeats: RepeatTest | undefined;
  /** The vertices that were visited, if each may be visited only once. */
  readonly #seen: Set<string> | undefined;

  constructor(
    source: EdgeSource,
    start: string,
    options: TraversalOptions,
    visit: VisitPath,
    budget: PathBudget,
  ) {
    this.#source = source;
    this.#start = startPath(start);
    this.#options = options;
    this.#visit = visit;
    this.#budget = budget;
    if (options.order === "weighted") this.#weigh = createWeigher(options);
    const isDepthFirst = (options.order ?? "dfs") === "dfs";
    // A path that repeats no vertex repeats no edge either.
    if (options.uniqueVertices === "global") {
      const seen = (this.#seen = new Set());
      this.#repeats = (_parent, _edge, id) => seen.has(id);
    } else if (options.uniqueVertices === "path") {
      this.#repeats = createRepeatTest("vertices", start, options.maxDepth, isDepthFirst);
    } else if (options.uniqueEdges !== "none") {
      this.#repeats = createRepeatTest("edges", start, options.maxDepth, isDepthFirst);
    }
  }

  /** Takes the newest edge of a vertex first, as ArangoDB does. */
  *depthFirst(): Task<boolean> {
    const { limits } = this.#source;
    const stack = [this.#start];
    let held = 0;
    for (let path = stack.pop(); path; path = stack.pop()) {
      const flow = this.#arrive(path);
      if (flow !== true && !(yield* answerOf(flow))) return false;
      if (limits.tick()) yield;
      if (!this.#goesOn) continue;
      const edges = this.#source.edgesAt(path.id);
      for (let i = 0; i < edges.length; i++) {
        const edge = edges[i] as StoredEdge;
        const next = this.#follow(path, edge);
        if (next) stack.push(next);
        if (limits.tick()) yield;
      }
      this.#budget.add(stack.length + path.depth - held);
      held = stack.length + path.depth;
    }
    return true;
  }

  /** Visits a path when it is found, so that the last level, mostly the largest, is never queued. */
  *breadthFirst(): Task<boolean> {
    const { limits } = this.#source;
    if (!(yield* answerOf(this.#arrive(this.#start)))) return false;
    let level = this.#goesOn ? [this.#start] : [];
    while (level.length > 0) {
      const nextLevel: Path[] = [];
      for (const path of level) {
        if (limits.tick()) yield;
        const edges = this.#source.edgesAt(path.id);
        for (let i = 0; i < edges.length; i++) {
          const edge = edges[i] as StoredEdge;
          if (limits.tick()) yield;
          const next = this.#follow(path, edge);
          if (!next) continue;
          const flow = this.#arrive(next);
          if (flow !== true && !(yield* answerOf(flow))) return false;
          if (!this.#goesOn) continue;
          nextLevel.push(next);
          this.#budget.add(1);
        }
      }
      level = nextLevel;
    }
    return true;
  }

  *lightestFirst(): Task<boolean> {
    const { limits } = this.#source;
    const queue = new WeightQueue<Path>();
    for (let path: Path | undefined = this.#start; path; path = queue.pop()) {
      if (limits.tick()) yield;
      if (this.#seen?.has(path.id)) continue;
      const flow = this.#arrive(path);
      if (flow !== true && !(yield* answerOf(flow))) return false;
      if (!this.#goesOn) continue;
      const edges = this.#source.edgesAt(path.id);
      for (let i = 0; i < edges.length; i++) {
        const edge = edges[i] as StoredEdge;
        if (limits.tick()) yield;
        const next = this.#follow(path, edge);
        if (!next) continue;
        queue.push(next, next.weight);
        this.#budget.add(1);
      }
    }
    return true;
  }

  #arrive(path: Path): Flow {
    const { minDepth, maxDepth, prune } = this.#options;
    this.#seen?.add(path.id);
    this.#goesOn = !prune?.(path) && path.depth < maxDepth;
    return path.depth < minDepth || (path.depth === 0 && !this.#source.vertex(path.id)) || this.#visit(path);
  }

  #follow(parent: Path, edge: StoredEdge): Path | undefined {
    const { acceptEdge, acceptVertex } = this.#options;
    const id = this.#source.farEnd(edge, parent.id);
    if (this.#repeats?.(parent, edge, id)) return undefined;
    if (acceptEdge?.(edge, parent.depth) === false || acceptVertex?.(id, parent.depth + 1) === false) {
      return undefined;
    }
    return extendPath(parent, edge, id, this.#weigh?.(edge) ?? 1);
  }
}
