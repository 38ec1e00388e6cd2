import type { Task } from "../../values/task.ts";

/** The limits of the running query. `tick` and `reserve` throw to end it. */
export interface SearchLimits {
  /** Called for every vertex that is expanded and every edge followed, so it has to be cheap. True asks for a pause. */
  tick(): boolean;
  reserve(bytes: number): void;
  release(bytes: number): void;
}

/** An estimate for one path with its entries in a queue and a map. */
const PATH_BYTES = 128;
const PATHS_PER_RESERVATION = 64;

/** Charges the paths that one search holds to the query's memory limit, a batch at a time. */
export class PathBudget {
  readonly #limits: SearchLimits;
  #held = 0;
  #reserved = 0;

  constructor(limits: SearchLimits) {
    this.#limits = limits;
  }

  add(paths: number): void {
    this.#held += paths;
    if (this.#held <= this.#reserved) return;
    const more = this.#held - this.#reserved + PATHS_PER_RESERVATION;
    this.#limits.reserve(more * PATH_BYTES);
    this.#reserved += more;
  }

  /** Frees room for later paths. The reservation stays until `close`. */
  remove(paths: number): void {
    this.#held -= paths;
  }

  close(): void {
    this.#limits.release(this.#reserved * PATH_BYTES);
  }
}

export function* withBudget<T>(limits: SearchLimits, search: (budget: PathBudget) => Task<T>): Task<T> {
  const budget = new PathBudget(limits);
  try {
    return yield* search(budget);
  } finally {
    budget.close();
  }
}
