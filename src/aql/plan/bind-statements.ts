import { ErrorNum } from "../../values/errors.ts";
import { required } from "../../values/features.ts";
import { literal } from "../syntax/ast.ts";
import type { ForStatement, SortKeySyntax, Statement, Syntax, Target } from "../syntax/ast.ts";
import { queryError, syntaxError } from "../syntax/query-error.ts";
import { bindCollect, bindWindow } from "./bind-aggregation.ts";
import { bindCollection, bindExpression } from "./bind-expression.ts";
import { bindUpsert, bindWrite } from "./bind-write.ts";
import type { Binder } from "./binder.ts";
import { factsOf, isConstant } from "./facts.ts";
import { bindOptions, count, INDEX_OPTIONS, indexHintOf } from "./options.ts";
import type { Expression, Pipeline, SortKey, Step, Variable } from "./plan.ts";
import { access, filtersFor, use } from "./walk.ts";

const MAX_STEPS = 4000;
const FOR_OPTIONS = { ...INDEX_OPTIONS, maxProjections: count, lookahead: count };

/** Turns statements into steps that do exactly what is written. */
export function bindStatements(binder: Binder, statements: readonly Statement[]): Pipeline {
  const wantsCount = binder.context.fullCount && binder.scope.isTopLevel;
  const countingLimit = wantsCount && statements.findLast(({ kind }) => kind === "limit");
  return statements.flatMap((statement) => {
    binder.context.tick();
    const steps = bindStatement(binder, statement, statement === countingLimit);
    binder.stepCount += steps.length;
    if (binder.stepCount <= MAX_STEPS) return steps;
    const message = `the query has more than ${MAX_STEPS} steps; split it up`;
    throw queryError(ErrorNum.tooMuchNesting, message, statement.position);
  });
}

function bindStatement(binder: Binder, statement: Statement, countsAll: boolean): Step[] {
  const { position } = statement;
  switch (statement.kind) {
    case "with":
      for (const name of statement.collections)
        binder.useCollection(binder.catalogName(name), "read", name.position);
      return [];
    case "for":
      return bindFor(binder, statement);
    case "graph":
      return required(binder.bindGraph, "graphs", "a traversal or path search")(binder, statement);
    case "let": {
      const value = bindExpression(binder, statement.value);
      const [variable, unpacking] = bindTargets(binder, statement.targets, false);
      binder.definitions.set(variable, value);
      return [{ kind: "let", variable, value, position }, ...unpacking];
    }
    case "filter":
      return filtersFor(bindExpression(binder, statement.condition));
    case "sort":
      return [{ kind: "sort", keys: statement.keys.map((key) => bindSortKey(binder, key)), position }];
    case "limit": {
      const offset = bindLimit(binder, statement.offset);
      return [{ kind: "limit", offset, count: bindLimit(binder, statement.count), countsAll, position }];
    }
    case "collect":
      return bindCollect(binder, statement);
    case "window":
      return bindWindow(binder, statement);
    case "write":
      return bindWrite(binder, statement);
    case "upsert":
      return bindUpsert(binder, statement);
    case "return": {
      const { distinct } = statement;
      if (distinct && !binder.scope.hasLoop) {
        throw syntaxError("RETURN DISTINCT needs a FOR before it; for one array, use UNIQUE()", position);
      }
      return [{ kind: "return", value: bindExpression(binder, statement.value), distinct, position }];
    }
  }
}

/** The variable that takes the whole value, and the steps that destructure it. */
function bindTargets(binder: Binder, targets: readonly Target[], isStored: boolean): [Variable, Step[]] {
  if (targets[0]?.path.length === 0) return [binder.declare(targets[0], isStored), []];
  const whole = binder.temporary(undefined, isStored);
  const unpacking = targets.map((target): Step => {
    const { position, path } = target;
    const [variable, value] = [binder.declare(target), access(use(whole, position), path)];
    binder.definitions.set(variable, value);
    return { kind: "let", variable, value, position };
  });
  return [whole, unpacking];
}

function bindFor(binder: Binder, { source, targets, options, position }: ForStatement): Step[] {
  const items = bindCollection(binder, source) ?? bindExpression(binder, source);
  const hint = indexHintOf(bindOptions(binder, options, "FOR", FOR_OPTIONS));
  binder.scope.enterLoop();
  const isStored =
    typeof items === "string" || (items.kind === "call" && items.callee.listsDocuments === true);
  const [variable, unpacking] = bindTargets(binder, targets, isStored);
  const loop: Step =
    typeof items === "string"
      ? { kind: "scan", variable, collection: items, hint, position }
      : { kind: "list", variable, list: items, position };
  return [loop, ...unpacking];
}

function bindSortKey(binder: Binder, key: SortKeySyntax): SortKey {
  const value = bindExpression(binder, key.value);
  const given = binder.constant(bindExpression(binder, key.direction));
  const direction = typeof given === "string" ? given.toUpperCase() : given;
  if (direction === "ASC" || direction === true) return { value, descending: false };
  if (direction === "DESC" || direction === false) return { value, descending: true };
  throw syntaxError('a sort direction must be "ASC", "DESC", true or false', key.direction.position);
}

/** Bind parameters stay in place, so that all pages of a result share one plan. */
function bindLimit(binder: Binder, syntax: Syntax): Expression {
  const expression = bindExpression(binder, syntax);
  const { readsDatabase, hasSubquery } = factsOf(expression);
  if (isConstant(expression) && !readsDatabase && !hasSubquery) return expression;
  const value = binder.constant(expression);
  if (value !== undefined) return literal(value, syntax.position);
  const message = "LIMIT takes only values that are known before the query runs; otherwise use SLICE()";
  throw queryError(ErrorNum.numberOutOfRange, message, syntax.position);
}
