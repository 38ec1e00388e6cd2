import { ArangoError, ErrorNum } from "../../../values/errors.ts";
import { reserveElements } from "../arguments.ts";
import type { FunctionContext } from "../definition.ts";

/** The longest string that V8 can hold; other engines allow more. */
const MAX_TEXT_LENGTH = 2 ** 29 - 24;

/** Call before building an array of `count` short strings. Each takes about the room of two elements. */
export function reservePieces(context: FunctionContext, count: number): void {
  reserveElements(context, 2 * count);
}

/** Call before building a string of `length` UTF-16 units. */
export function reserveText(context: FunctionContext, length: number): void {
  context.reserve(length * 2);
  if (length > MAX_TEXT_LENGTH) {
    throw new ArangoError(ErrorNum.resourceLimit, `a string of ${length} characters is too long to build`);
  }
}
