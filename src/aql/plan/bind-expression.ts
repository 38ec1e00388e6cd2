import { ErrorNum, type Position } from "../../values/errors.ts";
import { describeValue, isArray } from "../../values/value.ts";
import { checkArity, requireFunction } from "../function-lookup.ts";
import { literal, type Syntax } from "../syntax/ast.ts";
import { queryError } from "../syntax/query-error.ts";
import { accessAfterWrite, type Binder } from "./binder.ts";
import type { Expression } from "./plan.ts";
import { access, use } from "./walk.ts";

type SyntaxOf<Kind> = Extract<Syntax, { kind: Kind }>;

export function bindExpression(binder: Binder, syntax: Syntax): Expression {
  const { position } = syntax;
  const collection = bindCollection(binder, syntax);
  if (collection !== undefined) {
    const message = `collection "${collection}" is used as a value; loop over it with FOR, or use the loop's variable`;
    throw queryError(ErrorNum.collectionUsedInExpression, message, position);
  }
  switch (syntax.kind) {
    case "name":
    case "current": {
      const { scope } = binder;
      const variable = syntax.kind === "name" ? scope.find(syntax.name) : scope.findImplicit("CURRENT");
      if (variable) return use(variable, position);
      const name = syntax.kind === "name" ? syntax.name : "CURRENT";
      throw queryError(ErrorNum.variableNameUnknown, `there is no variable "${name}" here`, position);
    }
    case "call":
      return bindCall(binder, syntax);
    case "subquery": {
      const steps = binder.within(() => binder.bindStatements(binder, syntax.statements));
      return { kind: "subquery", steps, operands: [], position };
    }
    case "boundAttribute":
      return bindBoundAttribute(binder, syntax);
    case "expansion":
    case "question":
      return bindArrayOperator(binder, syntax);
    default:
      return {
        ...syntax,
        operands: syntax.operands.map((operand) => bindExpression(binder, operand)),
      } as Expression;
  }
}

/** The collection that an expression names, if it does: a name that is no variable, or `@@name`. */
export function bindCollection(binder: Binder, syntax: Syntax): string | undefined {
  const { position } = syntax;
  if (syntax.kind === "parameter" && syntax.name.startsWith("@")) {
    return binder.useCollection(binder.catalogName(syntax), "read", position);
  }
  if (syntax.kind !== "name" || syntax.mustBeVariable || binder.scope.find(syntax.name)) return undefined;
  const { name } = syntax;
  if (binder.context.database.findCollection(name)) return binder.useCollection(name, "read", position);
  const { errorNum, reason } = binder.scope.refused.get(name) ?? {
    errorNum: ErrorNum.collectionNotFound,
    reason:
      "is neither a collection nor a variable that is visible here; check the name, or create the collection",
  };
  throw queryError(errorNum, `"${name}" ${reason}`, position);
}

function bindCall(binder: Binder, { name, operands: written, position }: SyntaxOf<"call">): Expression {
  const { findFunction } = binder.context;
  const callee = requireFunction(findFunction, name, position);
  checkArity(callee, written.length, position);
  const counted = callee.name === "LENGTH" && written[0] ? bindCollection(binder, written[0]) : undefined;
  if (counted !== undefined) {
    const count = requireFunction(findFunction, "COLLECTION_COUNT", position);
    return { kind: "call", callee: count, operands: [literal(counted, position)], position };
  }
  const operands = written.map((operand, i) => {
    const collection = callee.collectionArguments?.includes(i) ? bindCollection(binder, operand) : undefined;
    return collection === undefined ? bindExpression(binder, operand) : literal(collection, operand.position);
  });
  const readsDocuments = callee.purity === "reads" && callee.collectionArguments !== undefined;
  if (readsDocuments && binder.hasWritten) throw accessAfterWrite(`${callee.name}()`, position);
  return { kind: "call", callee, operands, position };
}

function bindBoundAttribute(binder: Binder, { operands }: SyntaxOf<"boundAttribute">): Expression {
  const [object, { name, position }] = operands;
  const value = binder.parameter(name);
  const path = isArray(value) ? value : [value];
  if (path.length > 0 && path.every((step) => typeof step === "string") && !path.includes("")) {
    return access(bindExpression(binder, object), path);
  }
  const message = `@${name} must be an attribute name or an array of such names, not ${describeValue(value)}`;
  throw queryError(ErrorNum.bindParameterType, message, position);
}

/** Only the filter and the projection are evaluated per element, and so only they see its CURRENT. */
function bindArrayOperator(binder: Binder, syntax: SyntaxOf<"expansion" | "question">): Expression {
  const current = binder.temporary("CURRENT");
  const operands = syntax.operands.map((operand, i) => {
    if (i !== 1 && i !== 4) return bindExpression(binder, operand);
    return binder.within(() => {
      binder.scope.declareImplicit(current);
      return bindExpression(binder, operand);
    });
  });
  return { ...syntax, current, operands } as unknown as Expression;
}

export function objectOf(
  members: readonly (readonly [string, Expression])[],
  position: Position,
): Expression {
  return {
    kind: "object",
    operands: members.flatMap(([name, value]) => [literal(name, position), value]),
    position,
  };
}
