import { ArangoError, ErrorNum } from "../../values/errors.ts";
import {
  isArray,
  isObject,
  typeName,
  type Value,
  type ValueArray,
  type ValueObject,
} from "../../values/value.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

type Run = AqlFunction["run"];

/** An element and the spare room of a growing array. */
const BYTES_PER_ELEMENT = 16;
/** JavaScript engines abort the whole worker, and do not throw, at somewhat more than this. */
const MAX_ARRAY_LENGTH = 2 ** 26;

/** Names a value's type, or shows a number, without serialising what may be huge. */
export function describeArgument(value: Value): string {
  if (value === null || typeof value === "number") return String(value);
  return `${typeof value === "object" ? "an" : "a"} ${typeName(value)}`;
}

/** Warns of an argument that is not what was `expected`, and gives null. */
export function wrongArgument(
  context: FunctionContext,
  expected: string,
  actual: Value,
  errorNum: number = ErrorNum.argumentTypeMismatch,
): null {
  return context.warn(errorNum, `expected ${expected}, but got ${describeArgument(actual)}`);
}

/** For the few functions that end the query over a wrong argument. */
export function wrongArgumentError(name: string, expected: string, actual: Value): ArangoError {
  const message = `${name}() expected ${expected}, but got ${describeArgument(actual)}`;
  return new ArangoError(ErrorNum.argumentTypeMismatch, message);
}

/** Runs a function whose first argument must be an array. ArangoDB's warning differs by function. */
export function onArray(
  run: (context: FunctionContext, array: ValueArray, ...rest: Value[]) => Value,
  errorNum: number = ErrorNum.arrayExpected,
): Run {
  return (context, first, ...rest) =>
    isArray(first) ? run(context, first, ...rest) : wrongArgument(context, "an array", first, errorNum);
}

/** Runs a function whose arguments must all be arrays. */
export function onArrays(
  run: (context: FunctionContext, arrays: readonly ValueArray[]) => Value,
  errorNum: number = ErrorNum.arrayExpected,
): Run {
  return (context, ...args) =>
    args.every(isArray)
      ? run(context, args)
      : wrongArgument(context, "only arrays", args.find((value) => !isArray(value)) ?? null, errorNum);
}

/** Runs a function whose first argument must be an object. */
export function onObject(
  run: (context: FunctionContext, object: ValueObject, ...rest: Value[]) => Value,
): Run {
  return (context, first, ...rest) =>
    isObject(first) ? run(context, first, ...rest) : wrongArgument(context, "an object", first);
}

/** Call before building an array of this length. */
export function reserveElements(context: FunctionContext, length: number): void {
  context.reserve(length * BYTES_PER_ELEMENT);
  if (length > MAX_ARRAY_LENGTH) {
    const message = `an array of ${length} elements is too large to build; the most is ${MAX_ARRAY_LENGTH}`;
    throw new ArangoError(ErrorNum.resourceLimit, message);
  }
}

export function totalLength(arrays: readonly ValueArray[]): number {
  return arrays.reduce((total, array) => total + array.length, 0);
}
