import type { IndexDefinition } from "../../../indexes/index.ts";
import type { PlanningContext } from "../context.ts";
import type { Pipeline, SortStep, Variable } from "../plan.ts";
import type { Candidate } from "./candidate.ts";
import type { LoopBody } from "./loop-body.ts";

/** What the features `geo` and `graphs` add to the rules. */
export interface OptionalRules {
  readonly geoCandidates?: (
    index: IndexDefinition,
    body: LoopBody,
    document: Variable,
    sort: SortStep | undefined,
  ) => Candidate[];
  readonly optimizeTraversals?: Rule;
}

export interface RuleContext {
  readonly context: PlanningContext;
  readonly optional: OptionalRules;
  readonly isSubquery: boolean;
  /** For choosing an index, where several named rules are decided together. */
  readonly enabled: { has(name: string): boolean };
  readonly applied: Set<string>;
  newVariable(name: string): Variable;
}

/** Rewrites one query or subquery. Returns the same array if it has nothing to improve. */
export type Rule = (steps: Pipeline, context: RuleContext) => Pipeline;

/** Like `filter`, but returns the same array if every step stays. */
export function keepSteps(
  steps: Pipeline,
  keep: (step: Pipeline[number], index: number) => boolean,
): Pipeline {
  const kept = steps.filter(keep);
  return kept.length === steps.length ? steps : kept;
}
