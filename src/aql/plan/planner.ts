import { ErrorNum } from "../../values/errors.ts";
import type { Query } from "../syntax/ast.ts";
import { queryError } from "../syntax/query-error.ts";
import { bindStatements } from "./bind-statements.ts";
import { Binder, type BindGraph } from "./binder.ts";
import type { PlanningContext } from "./context.ts";
import { factsOfStep } from "./facts.ts";
import type { Pipeline, Plan } from "./plan.ts";
import type { OptionalRules, Rule } from "./rules/rule.ts";
import { enabledRules, optimizeTraversals } from "./rules/rules.ts";
import { allSteps, mapShared, mapSubqueries } from "./walk.ts";
import { insertBarriers, markFailedRows } from "./write-passes.ts";

export interface OptionalPlanners extends OptionalRules {
  readonly bindGraph?: BindGraph;
}

/** Applies a rewrite to a pipeline and to all its subqueries, the innermost first. */
function everywhere(
  steps: Pipeline,
  rewrite: (steps: Pipeline, isSubquery: boolean) => Pipeline,
  isSubquery = false,
): Pipeline {
  const inner = mapShared(steps, (step) =>
    factsOfStep(step).hasSubquery
      ? mapSubqueries(step, (subquery) => everywhere(subquery, rewrite, true))
      : step,
  );
  return rewrite(inner, isSubquery);
}

export function planQuery(query: Query, context: PlanningContext, optional: OptionalPlanners): Plan {
  const enabled = enabledRules(context.rules);
  const binder = new Binder(context, bindStatements, optional.bindGraph);
  let steps = bindStatements(binder, query.statements);
  if (binder.hasWritten) steps = everywhere(steps, markFailedRows);
  const applied = new Set<string>();
  const shared = {
    context,
    optional,
    enabled,
    applied,
    newVariable: (name: string) => binder.temporary(name),
  };
  const apply = (rule: Rule): Pipeline =>
    everywhere(steps, (pipeline, isSubquery) => {
      context.tick();
      return rule(pipeline, { ...shared, isSubquery });
    });
  if (!enabled.has("optimize-traversals")) steps = apply(optimizeTraversals);
  for (const [name, rule] of enabled) {
    const rewritten = apply(rule);
    if (rewritten !== steps) applied.add(name);
    steps = rewritten;
  }
  if (binder.hasWritten) steps = everywhere(steps, insertBarriers);
  checkForcedHints(steps);
  const { variables, collections, warnings } = binder;
  return { steps, variables, collections, warnings, rules: [...applied] };
}

function checkForcedHints(steps: Pipeline): void {
  for (const step of allSteps(steps)) {
    if (step.kind !== "scan" || !step.hint.isForced || step.hint.names.length === 0 || step.access) continue;
    const message = `no index among [${step.hint.names.join(", ")}] can serve this loop; change the hint, or do not force it`;
    throw queryError(ErrorNum.forcedIndexHintUnusable, message, step.position);
  }
}
