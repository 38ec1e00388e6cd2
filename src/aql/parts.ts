import type { OptionalCompilers } from "./execute/compiler.ts";
import type { profileSteps } from "./execute/profile.ts";
import type { AqlFunction } from "./functions/definition.ts";
import type { explainPlan } from "./plan/explain.ts";
import type { OptionalPlanners } from "./plan/planner.ts";

/** What a query engine is given, since a worker may do without some of it. */
export interface AqlParts extends OptionalPlanners, OptionalCompilers {
  /** The built-in functions, by upper-case name and by alias. */
  readonly functions: ReadonlyMap<string, AqlFunction>;
  readonly explain?: { readonly explainPlan: typeof explainPlan; readonly profileSteps: typeof profileSteps };
}
