import { getAttribute, type Value } from "../../../values/value.ts";
import { Effect, factsOf, usesAny } from "../facts.ts";
import type { Expression, GraphStep, PathCondition, Step, Variable } from "../plan.ts";
import { binary, outputsOf, transform, use } from "../walk.ts";
import { isPlainExpansion, LoopBody } from "./loop-body.ts";
import type { Rule, RuleContext } from "./rule.ts";

type PartOf = (array: Expression) => PathCondition["part"] | undefined;

function not(operand: Expression): Expression {
  return { kind: "unary", operator: "!", operands: [operand], position: operand.position };
}

/** `p.edges[*].a ALL == 1` or `p.edges[? ALL FILTER CURRENT.a == 1]`, and the same with NONE. */
function conditionOnAll(condition: Expression, partOf: PartOf, body: LoopBody): PathCondition | undefined {
  if (condition.kind !== "quantified" && condition.kind !== "question") return undefined;
  const { quantifier } = condition;
  const [left, right] = [body.resolve(condition.operands[0]), body.resolve(condition.operands[1])];
  if (quantifier !== "ALL" && quantifier !== "NONE") return undefined;
  const build = (array: Expression, element: Variable, holds: Expression): PathCondition | undefined => {
    const part = partOf(array);
    return part && { part, index: undefined, element, test: quantifier === "ALL" ? holds : not(holds) };
  };
  if (condition.kind === "question") return build(left, condition.current, right);
  if (left.kind !== "expansion" || !isPlainExpansion(left)) return undefined;
  return build(left.operands[0], left.current, binary(condition.operator, left.operands[4], right));
}

function placeIn(position: Expression, { context }: RuleContext): Value {
  if (position.kind !== "parameter") return position.kind === "literal" && position.value;
  return context.observe((bindVars) => getAttribute(bindVars, position.name));
}

/** Any condition on one place of the path, such as `p.edges[0].a == 1`. */
function conditionOnOne(
  condition: Expression,
  partOf: PartOf,
  rules: RuleContext,
): PathCondition | undefined {
  let place: Omit<PathCondition, "test"> | undefined;
  const test = transform(condition, (node) => {
    if (node.kind !== "element") return node;
    const part = partOf(node.operands[0]);
    const index = part && placeIn(node.operands[1], rules);
    if (!part || typeof index !== "number" || !Number.isInteger(index) || index < 0) return node;
    place ??= { part, index, element: rules.newVariable("CURRENT") };
    return place.part === part && place.index === index ? use(place.element, node.position) : node;
  });
  return place && { ...place, test };
}

/**
 * Checks filters on the path while walking, so that nothing behind a failing edge or vertex is visited.
 * A filter on one place stays as well, for the paths that are too short to have that place.
 * With `uniqueVertices: "global"` this decides which vertices are found, so there it cannot be switched off.
 */
export const optimizeTraversals: Rule = (steps, rules) => {
  const replaced = new Map<Step, GraphStep | undefined>();
  steps.forEach((step, index) => {
    if (step.kind !== "graph" || step.search || !step.path) return;
    const isGlobal = step.options.uniqueVertices === "global";
    if (!isGlobal && !rules.enabled.has("optimize-traversals")) return;
    const body = new LoopBody(steps, index);
    const partOf: PartOf = (array) => {
      const field = body.fieldOf(array, step.path as Variable);
      return field === "edges" || field === "vertices" ? field : undefined;
    };
    // Here a rejected path must leave its vertices to other paths, which matters more than a warning too many.
    const mostEffect = isGlobal ? Effect.warns : Effect.none;
    const unknown = new Set(steps.slice(index).flatMap(outputsOf));
    const conditions = body.filters.flatMap((filter) => {
      const condition = body.resolve(filter.condition);
      const found = conditionOnAll(condition, partOf, body) ?? conditionOnOne(condition, partOf, rules);
      if (!found || factsOf(found.test).effect > mostEffect || usesAny(factsOf(found.test), unknown))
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
