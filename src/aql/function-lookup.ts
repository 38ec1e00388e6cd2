import { ArangoError, ErrorNum, type Position } from "../values/errors.ts";
import type { AqlFunction } from "./functions/definition.ts";
import { queryError } from "./syntax/query-error.ts";

export type FindFunction = (name: string) => AqlFunction | undefined;

function functionError(errorNum: number, message: string, position: Position | undefined): ArangoError {
  return position ? queryError(errorNum, message, position) : new ArangoError(errorNum, message);
}

export function requireFunction(find: FindFunction, name: string, position?: Position): AqlFunction {
  const found = find(name.toUpperCase());
  if (found) return found;
  throw name.includes("::")
    ? functionError(ErrorNum.functionNotFound, `user function ${name}() is not registered`, position)
    : functionError(ErrorNum.functionNameUnknown, `there is no function ${name}(); check its name`, position);
}

export function checkArity(
  callee: Pick<AqlFunction, "name" | "arity">,
  count: number,
  position?: Position,
): void {
  const [fewest, most] = callee.arity;
  if (count >= fewest && count <= most) return;
  const expected =
    fewest === most ? fewest : most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`;
  const message = `${callee.name}() takes ${expected} argument(s), not ${count}`;
  throw functionError(ErrorNum.argumentNumberMismatch, message, position);
}
