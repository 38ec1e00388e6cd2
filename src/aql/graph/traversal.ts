import type { Visitor } from "../../indexes/index.ts";
import { badParameter } from "../../values/errors.ts";
import type { StoredEdge } from "../../values/value.ts";
import type { EdgeSource } from "./edge-source.ts";
import { withBudget, type StepBudget } from "./limits.ts";
import { createRepeatTest, type RepeatTest } from "./path-uniqueness.ts";
import { createWeigher, firstStep, nextStep, type Step, type Weigher, type WeightOptions } from "./path.ts";
import { WeightQueue } from "./weight-queue.ts";

/** What is left out has AQL's default. The weight options count only for the order "weighted". */
export interface TraversalOptions extends WeightOptions {
  readonly minDepth: number;
  readonly maxDepth: number;
  readonly order?: "dfs" | "bfs" | "weighted" | undefined;
  readonly uniqueVertices?: "none" | "path" | "global" | undefined;
  readonly uniqueEdges?: "none" | "path" | undefined;
  /**
   * True ends the path at this step, which is still visited. Asked at every depth from 0 on, right
   * before the visit of the same step, so the visitor can use what it computed.
   */
  readonly prune?: ((step: Step) => boolean) | undefined;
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
export function traverse(
  source: EdgeSource,
  start: string,
  options: TraversalOptions,
  visit: Visitor<Step>,
): boolean {
  checkTraversalOptions(options);
  if (options.minDepth > options.maxDepth || options.acceptVertex?.(start, 0) === false) return true;
  return withBudget(source.limits, (budget) => {
    const walk = new Walk(source, start, options, visit, budget);
    if (options.order === "bfs") walk.breadthFirst();
    else if (options.order === "weighted") walk.lightestFirst();
    else walk.depthFirst();
    return !walk.stopped;
  });
}

class Walk {
  stopped = false;
  readonly #source: EdgeSource;
  readonly #start: Step;
  readonly #options: TraversalOptions;
  readonly #visit: Visitor<Step>;
  readonly #budget: StepBudget;
  readonly #weigh: Weigher | undefined;
  readonly #repeats: RepeatTest | undefined;
  /** The vertices that were visited, if each may be visited only once. */
  readonly #seen: Set<string> | undefined;

  constructor(
    source: EdgeSource,
    start: string,
    options: TraversalOptions,
    visit: Visitor<Step>,
    budget: StepBudget,
  ) {
    this.#source = source;
    this.#start = firstStep(start);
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
  depthFirst(): void {
    const stack = [this.#start];
    let held = 0;
    for (let step = stack.pop(); step && !this.stopped; step = stack.pop()) {
      if (!this.#arrive(step)) continue;
      for (const edge of this.#source.edgesAt(step.id)) {
        const next = this.#follow(step, edge);
        if (next) stack.push(next);
      }
      this.#budget.add(stack.length + step.depth - held);
      held = stack.length + step.depth;
    }
  }

  /** Visits a step when it is found, so that the last level, mostly the largest, is never queued. */
  breadthFirst(): void {
    let level = this.#arrive(this.#start) ? [this.#start] : [];
    while (level.length > 0) {
      const nextLevel: Step[] = [];
      for (const step of level) {
        for (const edge of this.#source.edgesAt(step.id)) {
          const next = this.#follow(step, edge);
          if (next && this.#arrive(next)) {
            nextLevel.push(next);
            this.#budget.add(1);
          }
          if (this.stopped) return;
        }
      }
      level = nextLevel;
    }
  }

  lightestFirst(): void {
    const queue = new WeightQueue<Step>();
    for (let step: Step | undefined = this.#start; step && !this.stopped; step = queue.pop()) {
      if (this.#seen?.has(step.id) || !this.#arrive(step)) continue;
      for (const edge of this.#source.edgesAt(step.id)) {
        const next = this.#follow(step, edge);
        if (!next) continue;
        queue.push(next, next.weight);
        this.#budget.add(1);
      }
    }
  }

  /** Visits a step, and returns whether the walk goes on from it. */
  #arrive(step: Step): boolean {
    const { minDepth, maxDepth, prune } = this.#options;
    this.#seen?.add(step.id);
    const pruned = prune !== undefined && prune(step);
    if (step.depth >= minDepth && (step.depth > 0 || this.#source.vertex(step.id))) {
      this.stopped = !this.#visit(step);
    }
    return !pruned && !this.stopped && step.depth < maxDepth;
  }

  #follow(parent: Step, edge: StoredEdge): Step | undefined {
    const { acceptEdge, acceptVertex } = this.#options;
    const id = this.#source.farEnd(edge, parent.id);
    if (this.#repeats?.(parent, edge, id)) return undefined;
    if (acceptEdge?.(edge, parent.depth) === false || acceptVertex?.(id, parent.depth + 1) === false) {
      return undefined;
    }
    return nextStep(parent, edge, id, this.#weigh?.(edge) ?? 1);
  }
}
