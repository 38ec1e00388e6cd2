import type { Task } from "../../values/task.ts";
import type { StoredEdge } from "../../values/value.ts";
import type { EdgeSource } from "./edge-source.ts";
import type { PathBudget, SearchLimits } from "./limits.ts";
import { startPath, extendPath, type Path, type Weigher } from "./path.ts";
import { WeightQueue } from "./weight-queue.ts";

/** Whether a search may go over `edge` to `id`. */
export type Passable = (edge: StoredEdge, id: string) => boolean;

/** One half of a search from both ends: the vertices found around one end, each with its best path. */
export abstract class Ball {
  readonly reached = new Map<string, Path>();
  protected readonly limits: SearchLimits;
  readonly #source: EdgeSource;
  readonly #backward: boolean;
  readonly #budget: PathBudget;

  constructor(source: EdgeSource, centre: string, backward: boolean, budget: PathBudget) {
    this.limits = source.limits;
    this.#source = source;
    this.#backward = backward;
    this.#budget = budget;
    this.reached.set(centre, startPath(centre));
  }

  protected edgesAt({ id }: Path): StoredEdge[] {
    return this.#source.edgesAt(id, this.#backward);
  }

  protected farEnd(edge: StoredEdge, { id }: Path): string {
    return this.#source.farEnd(edge, id, this.#backward);
  }

  protected reach(path: Path): Path {
    this.reached.set(path.id, path);
    this.#budget.add(1);
    return path;
  }
}

/** Grows by one edge in every direction at a time. */
export class LevelBall extends Ball {
  radius = 0;
  /** The vertices at the distance `radius`. */
  rim = [...this.reached.values()];

  /** Adds a level. Given the other half, it stops at the first path that touches it, and returns that. */
  *grow(passable: Passable | undefined, other?: LevelBall): Task<Path | undefined> {
    const inner = this.rim;
    this.rim = [];
    this.radius++;
    for (const path of inner) {
      if (this.limits.tick()) yield;
      const edges = this.edgesAt(path);
      for (let i = 0; i < edges.length; i++) {
        const edge = edges[i] as StoredEdge;
        if (this.limits.tick()) yield;
        const id = this.farEnd(edge, path);
        if (this.reached.has(id) || passable?.(edge, id) === false) continue;
        const next = this.reach(extendPath(path, edge, id, 1));
        if (other?.reached.has(id)) return next;
        this.rim.push(next);
      }
    }
    return undefined;
  }
}

/** Grows from its lightest open vertex, as in Dijkstra's algorithm. */
export class WeightBall extends Ball {
  readonly open = new WeightQueue<Path>();

  constructor(source: EdgeSource, centre: string, backward: boolean, budget: PathBudget) {
    super(source, centre, backward, budget);
    for (const path of this.reached.values()) this.open.push(path, 0);
  }

  /** Expands one vertex, and reports each path that is the lightest to its vertex so far. */
  *grow(weigh: Weigher, passable: Passable | undefined, report: (path: Path) => void): Task<void> {
    if (this.limits.tick()) yield;
    const path = this.open.pop();
    if (!path || this.reached.get(path.id) !== path) return;
    const edges = this.edgesAt(path);
    for (let i = 0; i < edges.length; i++) {
      const edge = edges[i] as StoredEdge;
      if (this.limits.tick()) yield;
      const id = this.farEnd(edge, path);
      if (passable?.(edge, id) === false) continue;
      const weight = weigh(edge);
      const known = this.reached.get(id);
      if (known && known.weight <= path.weight + weight) continue;
      const next = this.reach(extendPath(path, edge, id, weight));
      this.open.push(next, next.weight);
      report(next);
    }
  }
}
