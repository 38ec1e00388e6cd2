import type { DatabaseAccess } from "../../store/access.ts";
import type { Value, ValueObject } from "../../values/value.ts";
import type { FindFunction } from "../function-lookup.ts";
import type { Expression } from "./plan.ts";

/** Reads something that may differ between two runs of one query. */
export type Observation<T> = (bindVars: ValueObject, database: DatabaseAccess) => T;

/** What the planner may know besides the query. */
export interface PlanningContext {
  /** For the catalog alone. Whatever else shapes the plan goes through `observe`. */
  readonly database: DatabaseAccess;
  readonly fullCount: boolean;
  readonly rules: readonly string[];
  readonly findFunction: FindFunction;
  /** Throws once `maxRuntime` has passed. */
  tick(): void;
  /** The plan is used again only while this gives the same answer. */
  observe<T extends Value>(observation: Observation<T>): T;
  /** The value of an expression without variables or parameters. */
  evaluate(expression: Expression): Value;
  /** The same, but undefined if it warns, fails or is large: that is left to the run. */
  tryEvaluate(expression: Expression): Value | undefined;
}
