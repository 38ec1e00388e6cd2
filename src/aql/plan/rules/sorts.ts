import { literal } from "../../syntax/ast.ts";
import { Effect, factsOf, factsOfStep } from "../facts.ts";
import type { Expression, LimitStep, Pipeline, Step } from "../plan.ts";
import { mapShared, mapStep, transform } from "../walk.ts";
import { keepSteps, type Rule } from "./rule.ts";

function isIdle(step: Step | undefined): boolean {
  return step?.kind === "sort" && step.keys.every(({ value }) => value.kind === "literal");
}

/** Drops a sort by constants. `COLLECT … SORT null` also waives the sorting of the groups. */
export const removeRedundantSorts: Rule = (steps) =>
  keepSteps(steps, (step, i) => {
    const [before, after] = [steps[i - 1], steps[i + 1]];
    const sortsGroups = step.kind === "sort" && before?.kind === "collect" && before.groups.length > 0;
    return !isIdle(step) && !(sortsGroups && isIdle(after));
  });

/** The limit that follows a step with nothing between that could change or see the number of rows. */
export function limitAfter(steps: Pipeline, index: number): LimitStep | undefined {
  const next = steps.find(
    (step, i) => i > index && (step.kind !== "let" || factsOfStep(step).effect >= Effect.volatile),
  );
  return next?.kind === "limit" ? next : undefined;
}

export const sortLimit: Rule = (steps) =>
  mapShared(steps, (step, i) => {
    const limit = step.kind === "sort" && limitAfter(steps, i);
    return limit && step.kind === "sort" ? { ...step, limit } : step;
  });

function limitToFirstRow(node: Expression): Expression {
  const [subquery, index] = node.operands;
  const readsFirst =
    node.kind === "call"
      ? node.callee.name === "FIRST"
      : node.kind === "element" && index?.kind === "literal" && index.value === 0;
  if (!readsFirst || subquery?.kind !== "subquery" || factsOf(subquery).effect >= Effect.volatile)
    return node;
  const { steps, position } = subquery;
  if (steps.at(-2)?.kind === "limit") return node;
  const limit: Step = {
    kind: "limit",
    offset: literal(0, position),
    count: literal(1, position),
    countsAll: false,
    position,
  };
  const limited = { ...subquery, steps: steps.toSpliced(-1, 0, limit) };
  return { ...node, operands: index ? [limited, index] : [limited] } as Expression;
}

/** `FIRST(subquery)` and `(subquery)[0]` stop after one row. */
export const limitSubqueries: Rule = (steps) =>
  mapShared(steps, (step) =>
    factsOfStep(step).hasSubquery
      ? mapStep(step, (expression) => transform(expression, limitToFirstRow))
      : step,
  );
