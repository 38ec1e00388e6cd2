import type { DatabaseAccess } from "../store/access.ts";
import type { ValueObject } from "../values/value.ts";
import type { Program } from "./execute/program.ts";
import type { Observation } from "./plan/context.ts";
import type { Plan } from "./plan/plan.ts";
import type { Query } from "./syntax/ast.ts";
import { parseQuery } from "./syntax/parser.ts";

const MAX_QUERIES = 256;
const MAX_PLANS_PER_QUERY = 8;
/** A longer query carries its data in its text, and will hardly come again. */
const MAX_QUERY_LENGTH = 16_384;

/** Something that a plan depends on, and what it was when the plan was made. */
export interface Assumption {
  readonly observation: Observation<unknown>;
  readonly answer: unknown;
}

/** An answer in a form that `===` can compare. */
export function comparable(answer: unknown): unknown {
  return typeof answer === "object" || typeof answer === "string" ? JSON.stringify(answer) : answer;
}

export interface PreparedPlan {
  readonly plan: Plan;
  readonly program: Program;
  /** The versions of catalog and functions, and the options that shape a plan. */
  readonly signature: string;
  readonly assumptions: readonly Assumption[];
}

/** One query text, with the plans made for it, the newest first. */
export class CachedQuery {
  readonly query: Query;
  #plans: readonly PreparedPlan[] = [];

  constructor(text: string) {
    this.query = parseQuery(text);
  }

  find(signature: string, bindVars: ValueObject, database: DatabaseAccess): PreparedPlan | undefined {
    const holds = ({ observation, answer }: Assumption): boolean =>
      comparable(observation(bindVars, database)) === answer;
    return this.#plans.find((plan) => plan.signature === signature && plan.assumptions.every(holds));
  }

  add(plan: PreparedPlan): PreparedPlan {
    this.#plans = [plan, ...this.#plans.slice(0, MAX_PLANS_PER_QUERY - 1)];
    return plan;
  }
}

/** The most recently used queries. It holds plans and never results. */
export class PlanCache {
  readonly #queries = new Map<string, CachedQuery>();
  #latestText: string | undefined;
  #latest: CachedQuery | undefined;

  get(text: string): CachedQuery {
    if (this.#latest && text === this.#latestText) return this.#latest;
    const entry = this.#queries.get(text) ?? new CachedQuery(text);
    if (text.length > MAX_QUERY_LENGTH) return entry;
    this.#latestText = text;
    this.#latest = entry;
    this.#queries.delete(text);
    this.#queries.set(text, entry);
    if (this.#queries.size > MAX_QUERIES) this.#queries.delete(this.#queries.keys().next().value ?? text);
    return entry;
  }
}
