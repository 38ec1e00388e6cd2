import { ErrorNum, type ArangoError } from "../../values/errors.ts";
import { describeValue } from "../../values/value.ts";
import { checkArity, requireFunction } from "../function-lookup.ts";
import { literal } from "../syntax/ast.ts";
import type { Assignment, CollectStatement, Name, WindowStatement } from "../syntax/ast.ts";
import { queryError, syntaxError } from "../syntax/query-error.ts";
import { bindExpression, objectOf } from "./bind-expression.ts";
import type { Binder } from "./binder.ts";
import { bindOptions, boolean, constantObject, oneOf } from "./options.ts";
import type { Aggregate, AggregateName, Expression, Step } from "./plan.ts";
import { use } from "./walk.ts";

const AGGREGATE =
  /^(?:LENGTH|MIN|MAX|SUM|AVERAGE|(?:VARIANCE|STDDEV)_(?:POPULATION|SAMPLE)|(?:SORTED_)?UNIQUE|COUNT_DISTINCT|BIT_(?:AND|OR|XOR)|PUSH)$/;

const COLLECT_OPTIONS = { method: oneOf("sorted", "hash"), disableIndex: boolean };

/** An aggregate whose variable is not declared yet, since its neighbours must not see it. */
interface PendingAggregate extends Omit<Aggregate, "variable"> {
  readonly target: Name;
}

function isAggregate(name: string): name is AggregateName {
  return AGGREGATE.test(name);
}

function bindAggregate(binder: Binder, target: Assignment): PendingAggregate {
  const call = target.value;
  const { position } = call;
  if (call.kind !== "call") throw syntaxError("AGGREGATE needs a single call such as SUM(value)", position);
  const { name } = requireFunction(binder.context.findFunction, call.name, position);
  if (!isAggregate(name)) {
    const message = `${name}() cannot aggregate; use one such as COUNT, MIN, MAX, SUM, AVG, UNIQUE or PUSH`;
    throw queryError(ErrorNum.invalidAggregateExpression, message, position);
  }
  checkArity({ name, arity: [name === "LENGTH" ? 0 : 1, 1] }, call.operands.length, position);
  return { target, name, value: bindExpression(binder, call.operands[0] ?? literal(1, position)) };
}

function declareAggregates(binder: Binder, pending: readonly PendingAggregate[]): Aggregate[] {
  return pending.map(({ target, name, value }) => ({ variable: binder.declare(target), name, value }));
}

/** What `INTO` keeps of each row. */
function bindGroupMember(binder: Binder, { projection, keep, position }: CollectStatement): Expression {
  if (projection) return bindExpression(binder, projection);
  const kept = keep?.map(({ name, position: at }) => {
    const variable = binder.scope.find(name);
    if (!variable) throw syntaxError(`KEEP names "${name}", which is no variable here`, at);
    return variable;
  });
  const variables = kept ?? binder.scope.collectable();
  return objectOf(
    variables.map((variable) => [variable.name, use(variable, position)]),
    position,
  );
}

export function bindCollect(binder: Binder, statement: CollectStatement): Step[] {
  const { count, into, position } = statement;
  const inputs = binder.within(() => {
    const refusal = {
      errorNum: ErrorNum.variableNameUnknown,
      reason: "is set by this COLLECT, and known only after it",
    };
    for (const { name } of [...statement.groups, ...statement.aggregates])
      binder.scope.refused.set(name, refusal);
    const groups = statement.groups.map((target) => ({
      target,
      value: bindExpression(binder, target.value),
    }));
    const aggregates = statement.aggregates.map((target) => bindAggregate(binder, target));
    if (count) aggregates.push({ target: count, name: "LENGTH", value: literal(1, position) });
    if (into) aggregates.push({ target: into, name: "PUSH", value: bindGroupMember(binder, statement) });
    return { groups, aggregates };
  });
  bindOptions(binder, statement.options, "COLLECT", COLLECT_OPTIONS);
  for (const target of [...statement.groups, ...statement.aggregates]) binder.scope.checkUnused(target);
  binder.scope.dropLoopVariables();
  const groups = inputs.groups.map(({ target, value }) => ({ variable: binder.declare(target), value }));
  const collect: Step = {
    kind: "collect",
    groups,
    aggregates: declareAggregates(binder, inputs.aggregates),
    position,
  };
  const keys = groups.map(({ variable }) => ({ value: use(variable, position), descending: false }));
  return keys.length === 0 ? [collect] : [collect, { kind: "sort", keys, position }];
}

export function bindWindow(binder: Binder, statement: WindowStatement): Step[] {
  const { position } = statement;
  if (binder.hasWritten) {
    throw queryError(
      ErrorNum.windowAfterModification,
      "WINDOW cannot follow a write; put it first",
      position,
    );
  }
  const value = statement.rangeValue && bindExpression(binder, statement.rangeValue);
  const bounds = bindBounds(binder, statement);
  const pending = statement.aggregates.map((target) => bindAggregate(binder, target));
  const aggregates = declareAggregates(binder, pending);
  if (!value) return [{ kind: "window", rangeValue: undefined, ...bounds, aggregates, position }];
  const variable = binder.temporary();
  const rangeValue = use(variable, position);
  return [
    { kind: "let", variable, value, position },
    { kind: "sort", keys: [{ value: rangeValue, descending: false }], position },
    { kind: "window", rangeValue, ...bounds, aggregates, position },
  ];
}

function bindBounds(
  binder: Binder,
  statement: WindowStatement,
): Record<"preceding" | "following", number | string> {
  const refuse = (problem: string): ArangoError =>
    queryError(ErrorNum.badParameter, `WINDOW ${problem}`, statement.bounds.position);
  const {
    preceding = null,
    following = null,
    ...rest
  } = constantObject(binder, statement.bounds, "a WINDOW");
  if (Object.keys(rest).length > 0 || (preceding === null && following === null)) {
    throw refuse('needs "preceding", "following" or both, and nothing else');
  }
  const [before = 0, after = 0] = [preceding, following].map((bound) => {
    if (bound === null || (typeof bound === "number" && bound >= 0)) return bound ?? 0;
    if (bound === "unbounded" || bound === "inf") return Infinity;
    if (typeof bound === "string" && statement.rangeValue) return bound;
    const alternative = statement.rangeValue ? "an ISO duration" : '"unbounded"';
    throw refuse(`needs a number of 0 or more, or ${alternative}, not ${describeValue(bound)}`);
  });
  if (preceding !== null && following !== null && typeof before !== typeof after) {
    throw refuse("cannot mix a number with a duration");
  }
  return { preceding: before, following: after };
}
