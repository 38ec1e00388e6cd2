import { Effect, factsOf, usesAny } from "../facts.ts";
import type { Expression, GraphStep, PathCondition, Step, Variable } from "../plan.ts";
import { binary, outputsOf, transform, use } from "../walk.ts";
import { isPlainExpansion, LoopBody } from "./loop-body.ts";
import type { Rule, RuleContext } from "./rule.ts";

function partOf(expression: Expression, path: Variable): PathCondition["part"] | undefined {
  if (expression.kind !== "attribute") return undefined;
  const { name, operands } = expression;
  const isOfPath = operands[0].kind === "variable" && operands[0].variable === path;
  return isOfPath && (name === "edges" || name === "vertices") ? name : undefined;
}

/** `p.edges[*].a ALL == 1` or `p.edges[? ALL FILTER CURRENT.a == 1]`, and the same with NONE. */
function conditionOnAll(condition: Expression, path: Variable): PathCondition | undefined {
  if (condition.kind !== "quantified" && condition.kind !== "question") return undefined;
  const { quantifier, position } = condition;
  const [left, right] = condition.operands;
  if (quantifier !== "ALL" && quantifier !== "NONE") return undefined;
  const build = (array: Expression, element: Variable, holds: Expression): PathCondition | undefined => {
    const part = partOf(array, path);
    const test: Expression =
      quantifier === "ALL" ? holds : { kind: "unary", operator: "!", operands: [holds], position };
    return part && { part, index: undefined, element, test };
  };
  if (condition.kind === "question") return build(left, condition.current, right);
  if (left.kind !== "expansion" || !isPlainExpansion(left)) return undefined;
  return build(left.operands[0], left.current, binary(condition.operator, left.operands[4], right));
}

/** Any condition on one place of the path, such as `p.edges[0].a == 1`. */
function conditionOnOne(
  condition: Expression,
  path: Variable,
  rules: RuleContext,
): PathCondition | undefined {
  let place: Omit<PathCondition, "test"> | undefined;
  const test = transform(condition, (node) => {
    if (node.kind !== "element") return node;
    const [array, position] = node.operands;
    const [part, index] = [partOf(array, path), position.kind === "literal" && position.value];
    if (!part || typeof index !== "number" || !Number.isInteger(index) || index < 0) return node;
    place ??= { part, index, element: rules.newVariable("CURRENT") };
    return place.part === part && place.index === index ? use(place.element, node.position) : node;
  });
  return place && { ...place, test };
}

/**
 * Checks filters on the path while walking, so that nothing behind a failing edge or vertex is visited.
 * A filter on one place stays as well, for the paths that are too short to have that place.
 */
export const optimizeTraversals: Rule = (steps, rules) => {
  const replaced = new Map<Step, GraphStep | undefined>();
  steps.forEach((step, index) => {
    if (step.kind !== "graph" || step.search || !step.path) return;
    // A path that is dropped early would leave its vertices to other paths, and so change the rows.
    if (step.options.uniqueVertices === "global") return;
    const { path } = step;
    const unknown = new Set(steps.slice(index).flatMap(outputsOf));
    const conditions = new LoopBody(steps, index).filters.flatMap((filter) => {
      const found = conditionOnAll(filter.condition, path) ?? conditionOnOne(filter.condition, path, rules);
      if (!found || factsOf(found.test).effect !== Effect.none || usesAny(factsOf(found.test), unknown))
        return [];
      if (found.index === undefined) replaced.set(filter, undefined);
      return found;
    });
    if (conditions.length > 0) replaced.set(step, { ...step, conditions });
  });
  return replaced.size === 0
    ? steps
    : steps.flatMap((step) => (replaced.has(step) ? (replaced.get(step) ?? []) : step));
};
