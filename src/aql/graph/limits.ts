/** The limits of the running query. `tick` and `reserve` throw to end it. */
export interface SearchLimits {
  /** Called for every vertex that is expanded and every edge that is read, so it has to be cheap. */
  tick(): void;
  reserve(bytes: number): void;
  release(bytes: number): void;
}

/** An estimate for one step with its entries in a queue and a map. */
const STEP_BYTES = 128;
const STEPS_PER_RESERVATION = 64;

/** Charges the steps that one search holds to the query's memory limit, a batch at a time. */
export class StepBudget {
  readonly #limits: SearchLimits;
  #held = 0;
  #reserved = 0;

  constructor(limits: SearchLimits) {
    this.#limits = limits;
  }

  add(steps: number): void {
    this.#held += steps;
    if (this.#held <= this.#reserved) return;
    const more = this.#held - this.#reserved + STEPS_PER_RESERVATION;
    this.#limits.reserve(more * STEP_BYTES);
    this.#reserved += more;
  }

  /** Frees room for later steps. The reservation stays until `close`. */
  remove(steps: number): void {
    this.#held -= steps;
  }

  close(): void {
    this.#limits.release(this.#reserved * STEP_BYTES);
  }
}

export function withBudget<T>(limits: SearchLimits, search: (budget: StepBudget) => T): T {
  const budget = new StepBudget(limits);
  try {
    return search(budget);
  } finally {
    budget.close();
  }
}
