import { ArangoError, ErrorNum, isArangoError, type Position } from "../../values/errors.ts";

function describePosition({ line, column }: Position): string {
  return `(line ${line}, column ${column})`;
}

export function queryError(errorNum: number, message: string, position: Position): ArangoError {
  return new ArangoError(errorNum, `${message} ${describePosition(position)}`, { position });
}

export function syntaxError(message: string, position: Position): ArangoError {
  return queryError(ErrorNum.queryParse, `syntax error: ${message}`, position);
}

/** Adds the place in the query to an error from code that does not know it. */
export function locateError(error: unknown, position: Position): unknown {
  if (!isArangoError(error) || error.position) return error;
  return Object.assign(error, { position, message: `${error.message} ${describePosition(position)}` });
}
