import type { StoredEdge } from "../../values/value.ts";
import type { EdgeSource } from "./edge-source.ts";
import type { StepBudget } from "./limits.ts";
import { firstStep, nextStep, type Step, type Weigher } from "./path.ts";
import { WeightQueue } from "./weight-queue.ts";

/** Whether a search may go over `edge` to `id`. */
export type Passable = (edge: StoredEdge, id: string) => boolean;

/** One half of a search from both ends: the vertices found around one end, each with its best path. */
export abstract class Ball {
  readonly reached = new Map<string, Step>();
  readonly #source: EdgeSource;
  readonly #backward: boolean;
  readonly #budget: StepBudget;

  constructor(source: EdgeSource, centre: string, backward: boolean, budget: StepBudget) {
    this.#source = source;
    this.#backward = backward;
    this.#budget = budget;
    this.reached.set(centre, firstStep(centre));
  }

  protected edgesAt({ id }: Step): StoredEdge[] {
    return this.#source.edgesAt(id, this.#backward);
  }

  protected farEnd(edge: StoredEdge, { id }: Step): string {
    return this.#source.farEnd(edge, id, this.#backward);
  }

  protected reach(step: Step): Step {
    this.reached.set(step.id, step);
    this.#budget.add(1);
    return step;
  }
}

/** Grows by one edge in every direction at a time. */
export class LevelBall extends Ball {
  radius = 0;
  /** The vertices at the distance `radius`. */
  rim = [...this.reached.values()];

  /** Adds a level. Given the other half, it stops at the first step that touches it, and returns that. */
  grow(passable: Passable | undefined, other?: LevelBall): Step | undefined {
    const inner = this.rim;
    this.rim = [];
    this.radius++;
    for (const step of inner) {
      for (const edge of this.edgesAt(step)) {
        const id = this.farEnd(edge, step);
        if (this.reached.has(id) || passable?.(edge, id) === false) continue;
        const next = this.reach(nextStep(step, edge, id, 1));
        if (other?.reached.has(id)) return next;
        this.rim.push(next);
      }
    }
    return undefined;
  }
}

/** Grows from its lightest open vertex, as in Dijkstra's algorithm. */
export class WeightBall extends Ball {
  readonly open = new WeightQueue<Step>();

  constructor(source: EdgeSource, centre: string, backward: boolean, budget: StepBudget) {
    super(source, centre, backward, budget);
    for (const step of this.reached.values()) this.open.push(step, 0);
  }

  /** Expands one vertex, and reports each path that is the lightest to its vertex so far. */
  grow(weigh: Weigher, passable: Passable | undefined, report: (step: Step) => void): void {
    const step = this.open.pop();
    if (!step || this.reached.get(step.id) !== step) return;
    for (const edge of this.edgesAt(step)) {
      const id = this.farEnd(edge, step);
      if (passable?.(edge, id) === false) continue;
      const weight = weigh(edge);
      const known = this.reached.get(id);
      if (known && known.weight <= step.weight + weight) continue;
      const next = this.reach(nextStep(step, edge, id, weight));
      this.open.push(next, next.weight);
      report(next);
    }
  }
}
