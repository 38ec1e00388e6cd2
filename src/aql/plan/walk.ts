import type { Position } from "../../values/errors.ts";
import type { BinaryOperator } from "../syntax/ast.ts";
import type { Expression, Group, HashJoin, Limit, Lookup, Pipeline, Step, Variable } from "./plan.ts";

export type Rewrite = (expression: Expression) => Expression;

export function use(variable: Variable, position: Position): Expression {
  return { kind: "variable", variable, operands: [], position };
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return { kind: "binary", operator, operands: [left, right], position: left.position };
}

/** `value.a.b` or `value[0]`, for a path of names and positions. */
export function access(value: Expression, path: readonly (string | number)[]): Expression {
  const { position } = value;
  return path.reduce<Expression>(
    (inner, step) =>
      typeof step === "string"
        ? { kind: "attribute", name: step, operands: [inner], position }
        : {
            kind: "element",
            operands: [inner, { kind: "literal", value: step, operands: [], position }],
            position,
          },
    value,
  );
}

/** The operands of a chain such as `a && b && c`. */
export function splitOn(operator: "&&" | "||", expression: Expression): Expression[] {
  const isChain = expression.kind === "binary" && expression.operator === operator;
  return isChain ? expression.operands.flatMap((operand) => splitOn(operator, operand)) : [expression];
}

/** Like `map`, but returns the same array if nothing changed, which is how rules report that. */
export function mapShared<T>(items: readonly T[], rewrite: (item: T, index: number) => T): readonly T[] {
  const rewritten = items.map(rewrite);
  return rewritten.every((item, i) => item === items[i]) ? items : rewritten;
}

/** Does not enter subqueries. Returns the same expression if nothing changed. */
export function mapOperands(expression: Expression, rewrite: Rewrite): Expression {
  const operands = mapShared<Expression>(expression.operands, (operand) => rewrite(operand));
  return operands === expression.operands ? expression : ({ ...expression, operands } as Expression);
}

/** Rewrites every node, the leaves first. Does not enter subqueries. */
export function transform(expression: Expression, rewrite: Rewrite): Expression {
  return rewrite(mapOperands(expression, (operand) => transform(operand, rewrite)));
}

/** Rewrites each expression of a step. Returns the same step if nothing changed. */
export function mapStep(step: Step, rewrite: Rewrite): Step {
  let changed = false;
  const rebuilt = rebuild(step, (expression) => {
    const result = rewrite(expression);
    changed ||= result !== expression;
    return result;
  });
  return changed ? rebuilt : step;
}

function rebuild(step: Step, rewrite: Rewrite): Step {
  const withValue = <T extends Pick<Group, "value">>(holder: T): T => ({
    ...holder,
    value: rewrite(holder.value),
  });
  const limit = (bound: Limit | undefined): Limit | undefined => bound && withValue(bound);
  const join = (hash: HashJoin | undefined): HashJoin | undefined =>
    hash && { key: rewrite(hash.key), probe: rewrite(hash.probe) };
  const lookup = (one: Lookup): Lookup =>
    "place" in one
      ? { ...one, place: rewrite(one.place), radius: one.radius && rewrite(one.radius) }
      : { ...one, prefix: one.prefix.map(withValue), lower: limit(one.lower), upper: limit(one.upper) };
  switch (step.kind) {
    case "scan":
      return {
        ...step,
        access: step.access && { ...step.access, lookups: step.access.lookups.map(lookup) },
        join: join(step.join),
      };
    case "list":
      return { ...step, list: rewrite(step.list), join: join(step.join) };
    case "graph":
      return {
        ...step,
        start: rewrite(step.start),
        search: step.search && { ...step.search, target: rewrite(step.search.target) },
        prune: step.prune && rewrite(step.prune),
        conditions: step.conditions.map((condition) => ({ ...condition, test: rewrite(condition.test) })),
      };
    case "let":
    case "return":
      return withValue(step);
    case "filter":
      return { ...step, condition: rewrite(step.condition) };
    case "sort":
      return { ...step, keys: step.keys.map(withValue) };
    case "limit":
      return { ...step, offset: rewrite(step.offset), count: rewrite(step.count) };
    case "collect":
      return { ...step, groups: step.groups.map(withValue), aggregates: step.aggregates.map(withValue) };
    case "window":
      return {
        ...step,
        rangeValue: step.rangeValue && rewrite(step.rangeValue),
        aggregates: step.aggregates.map(withValue),
      };
    case "write":
      return {
        ...step,
        upsert: step.upsert && { lookup: rewrite(step.upsert.lookup), insert: rewrite(step.upsert.insert) },
        key: step.key && rewrite(step.key),
        document: rewrite(step.document),
      };
    case "barrier":
      return step;
  }
}

export function expressionsOf(step: Step): Expression[] {
  const expressions: Expression[] = [];
  rebuild(step, (expression) => {
    expressions.push(expression);
    return expression;
  });
  return expressions;
}

/** The variables that a step sets. */
export function outputsOf(step: Step): Variable[] {
  switch (step.kind) {
    case "scan":
    case "list":
    case "let":
      return [step.variable];
    case "graph":
      return [step.vertex, step.edge, step.path, ...step.conditions.map(({ element }) => element)].filter(
        (variable) => variable !== undefined,
      );
    case "collect":
      return [...step.groups, ...step.aggregates].map(({ variable }) => variable);
    case "window":
      return step.aggregates.map(({ variable }) => variable);
    case "write":
      return [step.oldDocument, step.newDocument];
    default:
      return [];
  }
}

export function isLoop({ kind }: Step): boolean {
  return kind === "scan" || kind === "list" || kind === "graph";
}

/** The index of the first step that can turn one row into many; the length if there is none. */
export function firstLoopOf(steps: Pipeline): number {
  const index = steps.findIndex(isLoop);
  return index < 0 ? steps.length : index;
}

/** Rewrites the subqueries of a step, but not those inside them. */
export function mapSubqueries(step: Step, rewrite: (steps: Pipeline) => Pipeline): Step {
  return mapStep(step, (root) =>
    transform(root, (expression) => {
      if (expression.kind !== "subquery") return expression;
      const steps = rewrite(expression.steps);
      return steps === expression.steps ? expression : { ...expression, steps };
    }),
  );
}

export function subqueriesOf(step: Step): Pipeline[] {
  const found: Pipeline[] = [];
  mapSubqueries(step, (steps) => {
    found.push(steps);
    return steps;
  });
  return found;
}

/** The steps of a pipeline and of all its subqueries. */
export function allSteps(steps: Pipeline): Step[] {
  return steps.flatMap((step) => [...subqueriesOf(step).flatMap(allSteps), step]);
}

/** One step for each part of `a && b`, so that each can move, or choose an index, by itself. */
export function filtersFor(whole: Expression): Step[] {
  return splitOn("&&", whole).map((condition) => ({
    kind: "filter",
    condition,
    position: condition.position,
  }));
}
