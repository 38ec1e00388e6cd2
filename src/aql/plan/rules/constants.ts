import { getAttribute, type Value } from "../../../values/value.ts";
import { literal } from "../../syntax/ast.ts";
import type { PlanningContext } from "../context.ts";
import { factsOf, isConstant } from "../facts.ts";
import type { Expression, ExpressionOf, Variable } from "../plan.ts";
import { access, firstLoopOf, mapOperands, mapShared, mapStep } from "../walk.ts";
import { keepSteps, type Rule } from "./rule.ts";

function isRange(expression: Expression): boolean {
  return expression.kind === "binary" && expression.operator === "..";
}

/** What is inside NOOPT() runs as written. */
function isShielded(expression: Expression): boolean {
  return expression.kind === "call" && expression.callee.name === "NOOPT";
}

function fold(
  expression: Expression,
  known: ReadonlyMap<Variable, Expression>,
  context: PlanningContext,
): Expression {
  if (expression.kind === "variable") return known.get(expression.variable) ?? expression;
  if (isShielded(expression)) return expression;
  const node = mapOperands(expression, (operand) => fold(operand, known, context));
  if (node.kind === "literal" || node.kind === "parameter" || node.kind === "subquery" || isRange(node))
    return node;
  const values = node.operands.flatMap((operand) => (operand.kind === "literal" ? [operand.value] : []));
  if (values.length === node.operands.length && isConstant(node) && !factsOf(node).readsDatabase) {
    const value = context.tryEvaluate(node);
    return value === undefined ? node : literal(value, node.position);
  }
  if (node.kind !== "element") return node;
  const name = constantName(node, context);
  // In an array, a string of digits is a position and not a name.
  return typeof name === "string" && Number.isNaN(Number(name)) ? access(node.operands[0], [name]) : node;
}

/** A bind value counts only for a stored document, where it may decide which index is used. */
function constantName(
  { operands: [object, index] }: ExpressionOf<"element">,
  context: PlanningContext,
): Value {
  if (index.kind === "literal") return index.value;
  if (index.kind !== "parameter" || ![...factsOf(object).variables].some(({ isStored }) => isStored))
    return null;
  return context.observe((bindVars) => {
    const name = getAttribute(bindVars, index.name);
    return typeof name === "string" ? name : null;
  });
}

/** Calculates what holds only literals, and writes `a["b"]` as `a.b`, which indexes recognise. */
export const foldConstants: Rule = (steps, { context }) => {
  const known = new Map<Variable, Expression>();
  let isSureToRun = true;
  return mapShared(steps, (step) => {
    const folded = mapStep(step, (expression) => fold(expression, known, context));
    // A COLLECT makes a row even out of none, in which a LET behind a filter was never assigned.
    isSureToRun &&= step.kind !== "filter" && step.kind !== "limit";
    if (isSureToRun && folded.kind === "let" && folded.value.kind === "literal")
      known.set(folded.variable, folded.value);
    return folded;
  });
};

export const removeUnnecessaryFilters: Rule = (steps) =>
  keepSteps(
    steps,
    (step) => !(step.kind === "filter" && step.condition.kind === "literal" && step.condition.value),
  );

function wrapOnce(expression: Expression): Expression {
  const { kind, position } = expression;
  if (kind === "literal" || kind === "parameter" || kind === "once" || isShielded(expression))
    return expression;
  // A range stays visible, since loops and IN use it without building it.
  if (isRange(expression) || !isConstant(expression)) return mapOperands(expression, wrapOnce);
  return { kind: "once", operands: [expression], position };
}

/** What depends on no variable, be it a whole subquery, is not evaluated again for each row. */
export const evaluateConstantsOnce: Rule = (steps, { isSubquery }) => {
  const firstRepeated = isSubquery ? 0 : firstLoopOf(steps) + 1;
  return mapShared(steps, (step, i) => (i < firstRepeated ? step : mapStep(step, wrapOnce)));
};
